import { NO_BYTES } from '@shared/bytes';
import { Status } from '@shared/cip/codes';
import type { CipReply, CipRequest } from '@shared/cip/message';
import { decodeRequestBody, encodeReplyBody, REPLY_BIT, type BodyFormat } from '@shared/devicenet/message';
import { ExplicitTransport } from '@shared/devicenet/transport';
import { attempt } from '@shared/problem';

export type Answer = (request: CipRequest) => Promise<CipReply>;

export async function replyTo(body: Uint8Array, format: BodyFormat, answer: Answer): Promise<Uint8Array> {
  const request = attempt(() => decodeRequestBody(body, format));
  if (request.ok) return encodeReplyBody(await answer(request.value));
  return encodeReplyBody({ service: 0, status: Status.NotEnoughData, extendedStatus: [], data: NO_BYTES });
}

/** The server's end of an explicit connection. Give it the frames that the client sends. */
export function explicitServer(
  clientMacId: number,
  format: BodyFormat,
  transmit: (data: Uint8Array) => void,
  answer: Answer,
): ExplicitTransport {
  const transport = new ExplicitTransport(clientMacId, transmit);
  transport.received.listen(({ xid, body }) => {
    if ((body[0] ?? 0) & REPLY_BIT) return;
    void replyTo(body, format, answer).then((reply) => transport.send({ xid, body: reply }));
  });
  return transport;
}

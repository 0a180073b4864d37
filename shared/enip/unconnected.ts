// A bare unconnected request and its usual reply, at fixed offsets. Nearly every read is one, so they have
// this shortcut past the general codecs. The tests hold it to the same results.
import { ByteWriter, NO_BYTES } from '../bytes';
import { Status } from '../cip/codes';
import { REPLY_BIT, writeRequest, type CipReply, type CipRequest } from '../cip/message';
import { encodeSendData, unconnectedItems } from './common-packet';
import { Command, encodeFrame, EncapsulationStatus, HEADER_SIZE, type Frame } from './encapsulation';

/** A frame's data up to the message. It ends with the message's size. */
const ITEMS = encodeSendData(unconnectedItems(NO_BYTES));
const MESSAGE_AT = HEADER_SIZE + ITEMS.length;
const HEADER = { length: 2, session: 4, context: 12 } as const;
const REPLY_HEADER_SIZE = 4;

/** Keeps the bytes that all requests share. */
const writer = new ByteWriter().bytes(encodeFrame({ command: Command.SendRRData, data: ITEMS }));

/** The whole SendRRData frame. */
export function encodeUnconnected(request: CipRequest, session: number, context: number): Uint8Array {
  const { length } = writeRequest(writer.cutTo(MESSAGE_AT), request);
  writer.u16At(HEADER.length, length - HEADER_SIZE).u16At(MESSAGE_AT - 2, length - MESSAGE_AT);
  return writer.u32At(HEADER.session, session).u32At(HEADER.context, context).finish();
}

/** The reply, where it is a success of `service` and no other item comes with it. Else the general codecs judge. */
export function plainSuccess({ status, data }: Frame, service: number): CipReply | undefined {
  const at = ITEMS.length;
  const size = data.length - at;
  if (status !== EncapsulationStatus.Success || size < REPLY_HEADER_SIZE) return undefined;
  for (let i = 0; i < at - 2; i++) if (data[i] !== ITEMS[i]) return undefined;
  if (data[at - 2] !== (size & 0xff) || data[at - 1] !== size >>> 8) return undefined;
  if (data[at] !== service + REPLY_BIT || data[at + 2] !== Status.Success || data[at + 3] !== 0)
    return undefined;
  const value = new Uint8Array(
    data.buffer,
    data.byteOffset + at + REPLY_HEADER_SIZE,
    size - REPLY_HEADER_SIZE,
  );
  return { service, status: Status.Success, extendedStatus: [], data: value };
}

import { ByteWriter, NO_BYTES } from '@shared/bytes';
import { ClassId, Service, Status } from '@shared/cip/codes';
import {
  DeviceNetService,
  EXPLICIT_PACKET_RATE_MS,
  GROUP_SELECT,
  WATCHDOG_FACTOR,
} from '@shared/devicenet/connections';
import { CanId, canId, splitCanId, type CanFrame, type Group } from '@shared/devicenet/identifier';
import {
  BODY_FORMATS,
  decodeHeader,
  encodeHeader,
  encodeReplyBody,
  type BodyFormat,
} from '@shared/devicenet/message';
import type { ExplicitTransport } from '@shared/devicenet/transport';
import { Watchdog } from '../watchdog';
import { explicitServer, type Answer } from './explicit-server';

/** The first after those of the predefined set. */
const INSTANCE = 5;
/** The message ids that this server picks. Those of group 2 are free in the predefined set that it uses. */
const SERVER_MESSAGE_ID = 1;
const GROUP_2_CLIENT_MESSAGE_ID = 0;

export interface UcmmOptions {
  macId: number;
  format: BodyFormat;
  /** The one message group in which it grants a connection. */
  group: Group;
  send(frame: CanFrame): void;
  answer: Answer;
}

interface Client {
  requestId: number;
  requestHeader: number;
  transport: ExplicitTransport;
  watchdog: Watchdog;
}

/** An Unconnected Message Manager with room for one explicit connection. */
export class UcmmServer {
  private client: Client | undefined;

  constructor(private readonly options: UcmmOptions) {}

  get connected(): boolean {
    return this.client !== undefined;
  }

  receive({ id, data }: CanFrame): void {
    const [head = 0, service = 0, , ids = 0] = data;
    const header = decodeHeader(head);
    if (id === this.client?.requestId && header.macId === this.client.requestHeader) {
      this.client.watchdog.feed();
      return this.client.transport.receive(data);
    }
    const from = splitCanId(id)?.macId ?? 0;
    if (id !== CanId.ucmmRequest(from) || header.macId !== this.options.macId) return;
    const opened = service === DeviceNetService.Open && this.open(from, ids);
    const closed = service === DeviceNetService.Close && this.connected;
    if (closed) this.close();
    const status = opened || closed ? Status.Success : Status.ResourceUnavailable;
    const body = encodeReplyBody({ service, status, extendedStatus: [], data: opened || NO_BYTES });
    this.options.send({
      id: CanId.ucmmResponse(this.options.macId),
      data: Uint8Array.of(encodeHeader({ ...header, macId: from }), ...body),
    });
  }

  close(): void {
    this.client?.watchdog.stop();
    this.client?.transport.abandon();
    this.client = undefined;
  }

  private open(clientMacId: number, ids: number): Uint8Array | false {
    const { macId, format, group } = this.options;
    if (this.client || ids >> 4 !== GROUP_SELECT[group]) return false;
    const replyId = canId({ group, messageId: SERVER_MESSAGE_ID, macId });
    const transmit = (data: Uint8Array): void => this.options.send({ id: replyId, data });
    this.client = {
      ...(group === 2
        ? {
            requestId: canId({ group, messageId: GROUP_2_CLIENT_MESSAGE_ID, macId }),
            requestHeader: clientMacId,
          }
        : { requestId: canId({ group, messageId: ids & 15, macId: clientMacId }), requestHeader: macId }),
      transport: explicitServer(clientMacId, format, transmit, this.answer),
      watchdog: new Watchdog(EXPLICIT_PACKET_RATE_MS * WATCHDOG_FACTOR, () => this.close()),
    };
    const messageIds = (GROUP_2_CLIENT_MESSAGE_ID << 4) | SERVER_MESSAGE_ID;
    return new ByteWriter().u8(BODY_FORMATS.indexOf(format)).u8(messageIds).u16(INSTANCE).finish();
  }

  /** Its own connection keeps the first packet rate, and says so. */
  private readonly answer: Answer = (request) => {
    const { service, path } = request;
    if (
      service !== Service.SetAttributeSingle ||
      path.classId !== ClassId.Connection ||
      path.instance !== INSTANCE
    ) {
      return this.options.answer(request);
    }
    const data = new ByteWriter().u16(EXPLICIT_PACKET_RATE_MS).finish();
    return Promise.resolve({ service, status: Status.Success, extendedStatus: [], data });
  };
}

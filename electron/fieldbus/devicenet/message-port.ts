import { NO_BYTES } from '@shared/bytes';
import { Service, Status } from '@shared/cip/codes';
import type { CipReply } from '@shared/cip/message';
import { decodeHeader, decodeReplyBody } from '@shared/devicenet/message';
import { ExplicitTransport } from '@shared/devicenet/transport';
import { replyTimer } from '@shared/timing';
import type { Station } from './station';

/** The two identifiers of an explicit connection or of an unconnected port, and the MAC IDs in their headers. */
export interface PortAddress {
  sendId: number;
  sendHeader: number;
  receiveId: number;
  receiveHeader: number;
}

/** `unsent`: the node certainly did not get the whole request. `unanswered`: it may have. */
export type Outcome = CipReply | 'unsent' | 'unanswered';

/**
 * By the identifier of its replies, whether a node echoes the transaction bit. It is learnt once for each bus:
 * on a later connection, a late reply from the one before could pass for a node that does not.
 */
const echoesByStation = new WeakMap<Station, Map<number, boolean>>();

/** The client's end of a pair of identifiers. It has one request under way at a time. */
export class MessagePort {
  private readonly transport: ExplicitTransport;
  private readonly stops: (() => void)[];
  private xid = false;
  private readonly echoes: Map<number, boolean>;
  private readonly receiveId: number;
  private closed = false;
  private giveUp: (() => void) | undefined;

  constructor(station: Station, { sendId, sendHeader, receiveId, receiveHeader }: PortAddress) {
    this.transport = new ExplicitTransport(sendHeader, (data) => station.send(sendId, data));
    this.receiveId = receiveId;
    this.echoes = echoesByStation.get(station) ?? new Map<number, boolean>();
    echoesByStation.set(station, this.echoes);
    this.closed = station.failure !== undefined;
    this.stops = [
      station.ended.listen(() => this.close()),
      station.listen(receiveId, (data) => {
        if (decodeHeader(data[0] ?? 0).macId === receiveHeader) this.transport.receive(data);
      }),
    ];
  }

  /** Unknown until the node's first read is answered. */
  private get echoesXid(): boolean | undefined {
    return this.echoes.get(this.receiveId);
  }

  /** Sends a request body once. The wait starts anew with each fragment of the reply. */
  exchange(body: Uint8Array, timeoutMs: number): Promise<Outcome> {
    if (this.closed) return Promise.resolve('unsent');
    const service = body[0] ?? 0;
    // Reads alternate the transaction bit, so that a repeated reply is never taken for the next value.
    // All else keeps it at 0, as in the encoder's manual.
    const xid = (this.xid = service === Service.GetAttributeSingle && this.echoesXid !== false && !this.xid);
    return new Promise((resolve) => {
      let stopTimer: (() => void) | undefined;
      let done = false;
      const finish = (outcome: Outcome): void => {
        if (done) return;
        done = true;
        stopTimer?.();
        for (const stop of stops) stop();
        this.transport.abandon();
        resolve(outcome);
      };
      const wait = (): void => {
        stopTimer?.();
        if (!done) stopTimer = replyTimer(timeoutMs, () => finish('unanswered'));
      };
      const stops = [
        this.transport.progressed.listen(wait),
        this.transport.received.listen((message) => {
          const reply = decodeReplyBody(message.body, service);
          // The first value cannot be the repeat of an earlier one, so it shows whether the node echoes the bit.
          if (xid && reply?.status === Status.Success && this.echoesXid === undefined)
            this.echoes.set(this.receiveId, message.xid);
          if (reply && (message.xid === xid || this.echoesXid === false)) finish(reply);
        }),
      ];
      this.giveUp = () => finish('unanswered');
      void this.transport.send({ xid, body }).then((delivery) => {
        if (delivery === 'sent') wait();
        else if (delivery === 'incomplete') finish('unsent');
        else finish({ service, status: Status.TooMuchData, extendedStatus: [], data: NO_BYTES });
      });
    });
  }

  close(): void {
    this.closed = true;
    for (const stop of this.stops) stop();
    this.giveUp?.();
  }
}

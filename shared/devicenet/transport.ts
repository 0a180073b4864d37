import { replyTimer, Signal } from '../timing';
import {
  AckStatus,
  fragmentByte,
  fragmentCount,
  FragmentType,
  fragmentType,
  Reassembler,
  toFragments,
} from './fragments';
import { FRAME_BYTES } from './identifier';
import { decodeHeader, encodeHeader } from './message';

/** How long a fragment waits for its acknowledgement. It is sent once more, and then given up. */
export const ACK_TIMEOUT_MS = 1000;
const TRIES = 2;
/** Well above the 504 bytes that CIP allows an unconnected message. */
const LONGEST_MESSAGE = 4096;

export interface Message {
  xid: boolean;
  body: Uint8Array;
}

/**
 * `sent`: all of it left, and it may have arrived even if the last acknowledgement did not come.
 * `incomplete` and `too-long`: the other end certainly does not have the whole.
 */
export type Delivery = 'sent' | 'incomplete' | 'too-long';

type Answer = 'accepted' | 'too-long' | 'silence' | 'abandoned';

/** One end of an explicit connection, client or server: whole messages over acknowledged fragments. */
export class ExplicitTransport {
  readonly received = new Signal<Message>();
  /** A further fragment of a long message has come. */
  readonly progressed = new Signal();
  private readonly reassembler = new Reassembler(LONGEST_MESSAGE);
  private reassemblingXid = false;
  private awaited: { count: number; settle(answer: Answer): void } | undefined;
  private transfer = 0;

  /** `macId` goes into the header of each frame that `transmit` is given. */
  constructor(
    private readonly macId: number,
    private readonly transmit: (data: Uint8Array) => void,
  ) {}

  async send({ xid, body }: Message): Promise<Delivery> {
    this.abandon();
    if (body.length < FRAME_BYTES) {
      this.write(false, xid, body);
      return 'sent';
    }
    const { transfer } = this;
    const fragments = toFragments(body, FRAME_BYTES - 2);
    for (const fragment of fragments) {
      let answer: Answer = 'silence';
      for (let tries = 0; tries < TRIES && answer === 'silence'; tries++) {
        if (transfer !== this.transfer) return 'incomplete';
        answer = await this.offer(xid, fragment);
      }
      if (answer === 'too-long') return answer;
      if (answer !== 'accepted' && fragment !== fragments.at(-1)) return 'incomplete';
    }
    return 'sent';
  }

  /** Stops sending the message that is under way. */
  abandon(): void {
    this.transfer++;
    this.awaited?.settle('abandoned');
  }

  /** Takes the data of each frame that comes from the other end. */
  receive(data: Uint8Array): void {
    const [head, byte, status] = data;
    if (head === undefined || byte === undefined) return;
    const { fragmented, xid } = decodeHeader(head);
    if (!fragmented) this.received.emit({ xid, body: data.subarray(1) });
    else if (fragmentType(byte) !== FragmentType.Acknowledge) this.takeFragment(xid, byte, data.subarray(2));
    else if (fragmentCount(byte) === this.awaited?.count)
      this.awaited.settle(status ? 'too-long' : 'accepted');
  }

  private offer(xid: boolean, fragment: Uint8Array): Promise<Answer> {
    return new Promise((resolve) => {
      const settle = (answer: Answer): void => {
        stopTimer();
        this.awaited = undefined;
        resolve(answer);
      };
      const stopTimer = replyTimer(ACK_TIMEOUT_MS, () => settle('silence'));
      this.awaited = { count: fragmentCount(fragment[0] ?? 0), settle };
      this.write(true, xid, fragment);
    });
  }

  private takeFragment(xid: boolean, byte: number, data: Uint8Array): void {
    // A stray fragment of the transaction before must not become a part of this one.
    if (fragmentType(byte) === FragmentType.First) this.reassemblingXid = xid;
    else if (xid !== this.reassemblingXid) return;
    const result = this.reassembler.push(byte, data);
    if (result.outcome === 'out-of-order') return;
    const status = result.outcome === 'too-long' ? AckStatus.TooMuchData : AckStatus.Success;
    this.write(true, xid, Uint8Array.of(fragmentByte(FragmentType.Acknowledge, byte), status));
    if (result.outcome === 'complete') this.received.emit({ xid, body: result.message });
    else if (result.outcome === 'stored' && fragmentType(byte) === FragmentType.Middle)
      this.progressed.emit();
  }

  private write(fragmented: boolean, xid: boolean, data: Uint8Array): void {
    this.transmit(Uint8Array.of(encodeHeader({ fragmented, xid, macId: this.macId }), ...data));
  }
}

import { ByteReader, ByteWriter } from '../bytes';
import { replyTimer } from '../timing';
import { CanId, type CanFrame } from './identifier';

const RESPONSE_BIT = 0x80;
const CHECK_BYTES = 7;
const CHECKS = 2;
const CHECK_WAIT_MS = 1000;

/** Who lays claim to a MAC ID. */
export interface Claimant {
  vendorId: number;
  serial: number;
}

export interface DuplicateMacCheck extends Claimant {
  response: boolean;
}

function encodeCheck({ response, vendorId, serial }: DuplicateMacCheck): Uint8Array {
  return new ByteWriter()
    .u8(response ? RESPONSE_BIT : 0)
    .u16(vendorId)
    .u32(serial)
    .finish();
}

export function decodeCheck(data: Uint8Array): DuplicateMacCheck | undefined {
  if (data.length < CHECK_BYTES) return undefined;
  const reader = new ByteReader(data);
  return { response: (reader.u8() & RESPONSE_BIT) !== 0, vendorId: reader.u16(), serial: reader.u32() };
}

export interface AccessListener {
  send(frame: CanFrame): void;
  online(): void;
  /** Another node has the MAC ID. This one must keep silent from now on. */
  duplicate(other: Claimant): void;
}

/** What every node does, master or slave: ask twice whether its MAC ID is free, then defend it. */
export class NetworkAccess {
  state: 'off' | 'checking' | 'online' | 'duplicate' = 'off';
  private stopTimer: (() => void) | undefined;

  constructor(
    readonly macId: number,
    private readonly self: Claimant,
    private readonly listener: AccessListener,
  ) {}

  start(checks = CHECKS): void {
    this.state = checks > 0 ? 'checking' : 'online';
    if (checks === 0) return this.listener.online();
    this.stopTimer = replyTimer(CHECK_WAIT_MS, () => this.start(checks - 1));
    this.announce(false);
  }

  stop(): void {
    this.stopTimer?.();
    this.state = 'off';
  }

  receive({ id, data }: CanFrame): void {
    const check = id === CanId.duplicateMacCheck(this.macId) ? decodeCheck(data) : undefined;
    if (!check || this.state === 'off' || this.state === 'duplicate') return;
    if (this.state === 'online' && !check.response) return this.announce(true);
    this.stop();
    this.state = 'duplicate';
    this.listener.duplicate(check);
  }

  private announce(response: boolean): void {
    const { vendorId, serial } = this.self;
    this.listener.send({
      id: CanId.duplicateMacCheck(this.macId),
      data: encodeCheck({ response, vendorId, serial }),
    });
  }
}

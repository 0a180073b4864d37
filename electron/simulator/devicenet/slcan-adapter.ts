import { DEVICENET_KBITS, type Kbits } from '@shared/cip/address';
import {
  BAUD_RATE_COMMANDS,
  encodeLine,
  frameLine,
  LineSplitter,
  parseFrameLine,
  Slcan,
} from '@shared/devicenet/slcan';
import type { CanBus } from '../../links/can-bus';
import type { MemoryCan } from '../../links/memory-can';
import type { SerialLine } from '../../links/site';

const OK = '';
const SENT = 'z';
const QUERIES = new Map([
  ['V', 'V1013'],
  ['N', 'NSIM1'],
  ['F', 'F00'],
]);

/** A `lawicel` answers each line. A `canable` answers none. */
export type AdapterKind = 'lawicel' | 'canable';

/** A USB-CAN adapter between a serial line and a cable in memory. */
export class SlcanAdapter {
  private bus: CanBus | undefined;
  private open = false;
  /** Absent while a rate is set that DeviceNet does not have. */
  private kbits: Kbits | undefined = 125;
  private timeStamps = false;

  constructor(
    private readonly line: SerialLine,
    private readonly cable: MemoryCan,
    kind: AdapterKind,
  ) {
    const splitter = new LineSplitter();
    line.onClose(() => this.closeChannel());
    line.onData((bytes) => {
      for (const command of splitter.push(bytes)) {
        const answer = this.obey(command);
        if (kind === 'lawicel') line.write(encodeLine(answer));
      }
    });
  }

  openChannel(): void {
    this.open = true;
    this.bus = this.kbits && this.cable.attach(this.kbits);
    this.bus?.onFrame((frame) => {
      const stamp = this.timeStamps ? (Date.now() % 60_000).toString(16).toUpperCase().padStart(4, '0') : '';
      this.line.write(encodeLine(frameLine(frame) + stamp));
    });
  }

  private closeChannel(): void {
    this.open = false;
    void this.bus?.close();
  }

  private obey(command: string): string {
    if (command === '') return OK;
    return QUERIES.get(command) ?? (this.open ? this.obeyOpen(command) : this.obeyClosed(command));
  }

  private obeyOpen(command: string): string {
    const frame = parseFrameLine(command);
    if (frame) this.bus?.send(frame);
    else if (command === Slcan.Close) this.closeChannel();
    else return Slcan.Bell;
    return frame ? SENT : OK;
  }

  private obeyClosed(command: string): string {
    if (command === Slcan.Open) this.openChannel();
    else if (/^S[0-8]$/.test(command))
      this.kbits = DEVICENET_KBITS.find((rate) => BAUD_RATE_COMMANDS[rate] === command);
    else if (/^Z[01]$/.test(command)) this.timeStamps = command === 'Z1';
    else return Slcan.Bell;
    return OK;
  }
}

import type { Kbits } from '@shared/cip/address';
import type { CanFrame } from '@shared/devicenet/identifier';
import { Signal } from '@shared/timing';
import type { CanBus } from './can-bus';

interface Drop {
  kbits: Kbits;
  frames: Signal<CanFrame>;
}

/** A CAN cable in memory. Only nodes with the same baud rate hear each other. */
export class MemoryCan {
  /** What becomes of a frame on the wire. Faults are made by giving none, several or others. */
  carry: (frame: CanFrame) => CanFrame[] = (frame) => [frame];
  private readonly drops = new Set<Drop>();

  attach(kbits: Kbits): CanBus {
    const drop: Drop = { kbits, frames: new Signal() };
    const closed = new Signal();
    this.drops.add(drop);
    return {
      send: ({ id, data }) => {
        if (!this.drops.has(drop)) return;
        const frames = this.carry({ id, data: Uint8Array.from(data) });
        setImmediate(() => frames.forEach((frame) => this.deliver(frame, drop)));
      },
      onFrame: (listener) => void drop.frames.listen(listener),
      onClose: (listener) => void closed.listen(listener),
      refusing: false,
      close: () => {
        if (this.drops.delete(drop)) closed.emit();
        return Promise.resolve();
      },
    };
  }

  private deliver(frame: CanFrame, sender: Drop): void {
    for (const drop of this.drops) {
      if (drop !== sender && drop.kbits === sender.kbits) drop.frames.emit(frame);
    }
  }
}

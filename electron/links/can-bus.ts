import type { CanFrame } from '@shared/devicenet/identifier';

/** One node's access to a CAN bus, real or in memory. A node does not hear its own frames. */
export interface CanBus {
  /** Never throws: a frame may be lost anyway. */
  send(frame: CanFrame): void;
  onFrame(listener: (frame: CanFrame) => void): void;
  /** Called once: after `close`, or when the adapter is unplugged. */
  onClose(listener: () => void): void;
  /** Whether the adapter turned down the last thing that it was given. Not every adapter tells. */
  readonly refusing: boolean;
  /** Sends what is queued, then leaves the bus. */
  close(): Promise<void>;
}

import type { Network } from './network';

/** An open serial port. */
export interface SerialLine {
  write(bytes: Uint8Array): void;
  onData(listener: (bytes: Uint8Array) => void): void;
  /** Called once: after `close`, or when the adapter is unplugged. */
  onClose(listener: () => void): void;
  /** Sends what was written, then closes. */
  close(): Promise<void>;
}

export interface SerialPorts {
  list(): Promise<{ path: string; label: string }[]>;
  open(path: string): Promise<SerialLine>;
}

/** All that a PC is wired to: the real machine's adapters and ports, or those of the demo plant. */
export interface Site {
  id: 'real' | 'demo';
  network: Network;
  serialPorts: SerialPorts;
}

import type { Identity } from '@shared/cip/identity';
import type { CipReply } from '@shared/cip/message';
import type { CipObjects } from '../objects';

export type Product = Omit<Identity, 'status' | 'serial' | 'state'>;
export type Fault = 'none' | 'minor' | 'major';
export type Role = 'owner' | 'input-only' | 'listen-only';

/** An O->T connection point. */
export interface OutputPoint {
  role: Role;
  /** Bytes of data; a heartbeat has none. */
  size: number;
}

export interface Configuration {
  instances: number[];
  read(): Uint8Array;
  /**
   * Takes the data of a Forward Open, or throws a `Refusal`. Unless `mayChange`, another controller
   * depends on the present values.
   */
  offer(data: Uint8Array, role: Role, mayChange: boolean): void;
}

/** The assemblies and the rules for I/O connections. */
export interface IoProfile {
  /** By instance: the data at a time of `performance.now()`. */
  inputs: Record<number, (atMs: number) => Uint8Array>;
  outputs: Record<number, OutputPoint>;
  configuration: Configuration;
  maxConnections: number;
  /** The shortest RPI while this many I/O connections are open. */
  shortestRpiUs(connections: number): number;
}

/** One instance of the Ethernet Link object. */
export interface Port {
  label: string;
  internal?: boolean;
  /** The specification has a UDINT, and the OCD's manual a UINT. */
  speedType?: 'UINT' | 'UDINT';
}

/** What makes one product differ from another. The adapter adds the objects that all have. */
export interface Firmware {
  /** The adapter adds the mark of a simulated device to the name. */
  product(): Product;
  objects: CipObjects;
  io?: IoProfile;
  maxExplicitConnections?: number;
  ports?: Port[];
  /** Counters, Address Conflict Detection and Device Level Ring. */
  diagnostics?: boolean;
  /** It answers our MAC search on UDP 4000. */
  macSearch?: boolean;
  /** A written IP address waits for the next start. */
  addressNeedsRestart?: boolean;
  /** A bridge carries an encoded request along a route, a padded EPATH. It may throw a `Refusal`. */
  route?(route: Uint8Array, message: Uint8Array): Promise<CipReply>;
  powerOn?(): void;
  powerOff?(): void;
  resetToFactory?(): void;
}

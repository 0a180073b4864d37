import type { SocketAddress } from '../ipv4';

/** A capture keeps this many, and drops the oldest. */
export const MOST_PACKETS = 20_000;

/** What crossed the wire: a piece of a TCP stream, a datagram or a CAN frame. */
export type Wire =
  | { link: 'tcp' | 'udp'; from: SocketAddress; to: SocketAddress; bytes: Uint8Array }
  | { link: 'can'; canId: number; bytes: Uint8Array };

/** A packet in words. */
export interface Reading {
  /** I/O data or polling, which would drown the rest unless it can be hidden. */
  cyclic?: boolean;
  summary: string;
  failed?: boolean;
}

export type Packet = Wire &
  Reading & {
    /** Counts from 1 within one capture. */
    number: number;
    /** Since 1970, with a fraction. */
    atMs: number;
    /** Sent by this PC. */
    outgoing: boolean;
  };

import { ByteWriter } from '../bytes';
import { Priority, Transport, type ForwardOpen, type Triad } from '../cip/connection-manager';
import type { EdsFlow } from '../eds/description';

/** A cyclic I/O connection to ask for. */
export interface IoRequest {
  /** A padded EPATH, with any configuration data. */
  path: Uint8Array;
  transportClass: 0 | 1;
  multicast: boolean;
  rpiUs: number;
  /** 4, 8, 16 ... 512. Without it, one that survives a stall of this PC. */
  timeoutFactor?: number;
  toTarget: Pick<EdsFlow, 'size' | 'format' | 'rpiUs'>;
  toOriginator: Pick<EdsFlow, 'size' | 'format'>;
}

const SEQUENCE_COUNT_BYTES = 2;
const RUN_IDLE_BYTES = 4;
const [SMALLEST_FACTOR, LARGEST_FACTOR] = [4, 512];

/** A laptop stalls for half a second now and then. At an RPI of 1 ms the largest factor just covers that. */
const WANTED_TIMEOUT_US = 1_000_000;

/** Heartbeats are slower than the data, but the device must soon free the connection of a PC that is gone. */
const SLOWEST_HEARTBEAT_US = 100_000;
const LONGEST_HOLD_US = 10_000_000;

export function timeoutFactorOf({ timeoutFactor, rpiUs }: IoRequest): number {
  const wanted = 2 ** Math.ceil(Math.log2(WANTED_TIMEOUT_US / rpiUs));
  return timeoutFactor ?? Math.min(LARGEST_FACTOR, Math.max(SMALLEST_FACTOR, wanted));
}

function heartbeatRpiUs(request: IoRequest): number {
  const { min = 0, max = Infinity } = request.toTarget.rpiUs ?? {};
  const wholeMs = Math.floor(LONGEST_HOLD_US / timeoutFactorOf(request) / 1000) * 1000;
  return Math.min(max, Math.max(min, request.rpiUs, Math.min(SLOWEST_HEARTBEAT_US, wholeMs)));
}

/** The bytes that come before the data in one direction. */
export function headerSize({ transportClass }: IoRequest, { format }: Pick<EdsFlow, 'format'>): number {
  return (transportClass === 1 ? SEQUENCE_COUNT_BYTES : 0) + (format === 'run-idle' ? RUN_IDLE_BYTES : 0);
}

export function forwardOpenOf(request: IoRequest, triad: Triad, toOriginatorId: number): ForwardOpen {
  const { toTarget, toOriginator, multicast } = request;
  const fixed = { priority: Priority.Scheduled, variable: false };
  return {
    triad,
    timeoutMultiplier: Math.log2(timeoutFactorOf(request) / SMALLEST_FACTOR),
    toTarget: {
      ...fixed,
      connectionId: 0,
      rpiUs: heartbeatRpiUs(request),
      type: 'point-to-point',
      size: headerSize(request, toTarget) + toTarget.size,
    },
    toOriginator: {
      ...fixed,
      connectionId: multicast ? 0 : toOriginatorId,
      rpiUs: request.rpiUs,
      type: multicast ? 'multicast' : 'point-to-point',
      size: headerSize(request, toOriginator) + toOriginator.size,
    },
    transport: request.transportClass === 1 ? Transport.Class1Cyclic : Transport.Class0Cyclic,
    path: request.path,
  };
}

/** What we send to keep the connection open. Any run/idle header says idle, so outputs are never driven. */
export function heartbeatPayload(request: IoRequest, sequence: number): Uint8Array {
  const writer = new ByteWriter();
  if (request.transportClass === 1) writer.u16(sequence);
  return writer.zeros(headerSize(request, request.toTarget) + request.toTarget.size - writer.length).finish();
}

import { ByteWriter } from '@shared/bytes';
import { ClassId, Service } from '@shared/cip/codes';
import {
  CONNECTION_MANAGER,
  decodeForwardOpenReply,
  encodeForwardOpen,
  ORIGINATOR_VENDOR_ID,
  Priority,
  Transport,
  type ForwardOpen,
} from '@shared/cip/connection-manager';
import { encodeSegments } from '@shared/cip/path';
import { replyData } from '@shared/cip/status';
import { decodeSockaddr, ItemType } from '@shared/enip/common-packet';
import { decodeIoPacket, encodeIoPacket, IO_PORT } from '@shared/enip/io-packet';
import { ANY_ADDRESS, type SocketAddress } from '@shared/ipv4';
import { attempt, attemptAsync, problemText } from '@shared/problem';
import type { MemoryLan } from '../links/memory-network';
import type { DatagramSocket } from '../links/network';
import { startDevice, type SimulatedDevice } from './device';
import type { SimulatedEncoder } from './encoders/encoder';
import { pace } from './pacer';
import { ScannerSession } from './scanner-session';
import { Watchdog } from './watchdog';

export interface PlcOptions {
  on: MemoryLan;
  address: string;
  serial?: number;
  /** The PLC's program holds the configuration that this encoder has now, and sends it at each connection. */
  encoder: SimulatedEncoder;
  rpiMs?: number;
  unicast?: boolean;
}

const PRODUCT = {
  vendorId: ORIGINATOR_VENDOR_ID,
  deviceType: 0x0e,
  productCode: 1,
  majorRevision: 1,
  minorRevision: 1,
  productName: 'PLC',
};
const RETRY_MS = 1000;
const HEARTBEAT_MS = 100;
/** Times 32: with the heartbeat's RPI, a busy PC may stall this process for three seconds. */
const TIMEOUT_MULTIPLIER = 3;
const TIMEOUT_MS = HEARTBEAT_MS * (4 << TIMEOUT_MULTIPLIER);
const DISTURBANCES_KEPT = 100;

function forwardOpen({ encoder, rpiMs = 20, unicast }: PlcOptions, originatorSerial: number): ForwardOpen {
  const { io, plcPoints } = encoder.firmware;
  const flow = { connectionId: originatorSerial, priority: Priority.Scheduled, variable: false };
  return {
    triad: { connectionSerial: 1, vendorId: ORIGINATOR_VENDOR_ID, originatorSerial },
    timeoutMultiplier: TIMEOUT_MULTIPLIER,
    toTarget: { ...flow, type: 'point-to-point', rpiUs: HEARTBEAT_MS * 1000, size: 2 },
    toOriginator: {
      ...flow,
      type: unicast ? 'point-to-point' : 'multicast',
      rpiUs: rpiMs * 1000,
      size: 2 + (io.inputs[plcPoints.input]?.(performance.now()).length ?? 0),
    },
    transport: Transport.Class1Cyclic,
    path: encodeSegments([
      { kind: 'class', value: ClassId.Assembly },
      { kind: 'instance', value: plcPoints.configuration },
      { kind: 'point', value: plcPoints.output },
      { kind: 'point', value: plcPoints.input },
      { kind: 'data', data: io.configuration.read() },
    ]),
  };
}

/** A controller that owns one encoder, connects again when it loses it, and notes whatever disturbed it. */
export class SimulatedPlc {
  /** Timeouts, lost packets and failed attempts to connect. Empty while nothing has gone wrong. */
  readonly disturbances: string[] = [];
  packets = 0;
  private readonly target: SocketAddress;
  private readonly open: ForwardOpen;
  private link: { inputId: number; lastSequence?: number; watchdog: Watchdog; stop(): void } | undefined;
  private closed = false;
  private retry: NodeJS.Timeout | undefined;

  private constructor(
    readonly device: SimulatedDevice,
    private readonly socket: DatagramSocket,
    options: PlcOptions,
  ) {
    this.target = { address: options.encoder.address, port: options.encoder.port };
    this.open = forwardOpen(options, device.serial);
    socket.onMessage((datagram) => this.consume(datagram));
  }

  /** Resolves after its first attempt to connect. */
  static async start(options: PlcOptions): Promise<SimulatedPlc> {
    const device = await startDevice(options, { product: () => PRODUCT, objects: {} });
    const socket = await device.wiring.network.bind({ address: ANY_ADDRESS, port: IO_PORT });
    const plc = new SimulatedPlc(device, socket, options);
    await plc.connect();
    return plc;
  }

  get connected(): boolean {
    return this.link !== undefined;
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    this.disconnect();
    await Promise.all([this.device.close(), this.socket.close()]);
  }

  private async connect(): Promise<void> {
    const result = await attemptAsync(async () => {
      const session = await ScannerSession.open(this.device.wiring.network, this.target);
      const request = {
        service: Service.ForwardOpen,
        path: CONNECTION_MANAGER,
        data: encodeForwardOpen(this.open),
      };
      const reply = await session.request(request).finally(() => session.close());
      const { toTargetId, toOriginatorId } = decodeForwardOpenReply(replyData(reply, 'the connection'));
      const group = reply.items.find(({ type }) => type === ItemType.SockaddrToOriginator);
      if (group) this.socket.join(decodeSockaddr(group.data).address, this.device.address);
      if (!this.closed) this.run(toTargetId, toOriginatorId);
    });
    if (!result.ok) this.fail(problemText(result.problem));
  }

  private run(connectionId: number, inputId: number): void {
    let sequence = 0;
    const stop = pace(HEARTBEAT_MS, () => {
      const payload = new ByteWriter().u16(++sequence).finish();
      this.socket.send(encodeIoPacket({ connectionId, sequence, payload }), {
        ...this.target,
        port: IO_PORT,
      });
    });
    this.link = {
      inputId,
      stop,
      watchdog: new Watchdog(TIMEOUT_MS, () => this.fail('The input timed out.')),
    };
  }

  private consume(datagram: Uint8Array): void {
    const { link } = this;
    const packet = attempt(() => decodeIoPacket(datagram));
    if (!packet.ok || packet.value.connectionId !== link?.inputId) return;
    const { sequence } = packet.value;
    if (link.lastSequence !== undefined && (sequence - link.lastSequence) >>> 0 !== 1)
      this.note('Packets were lost.');
    link.lastSequence = sequence;
    link.watchdog.feed();
    this.packets++;
  }

  private fail(reason: string): void {
    this.note(reason);
    this.disconnect();
    if (!this.closed) this.retry = setTimeout(() => void this.connect(), RETRY_MS);
  }

  private note(disturbance: string): void {
    if (this.disturbances.length < DISTURBANCES_KEPT) this.disturbances.push(disturbance);
  }

  private disconnect(): void {
    this.link?.stop();
    this.link?.watchdog.stop();
    this.link = undefined;
  }
}

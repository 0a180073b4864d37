import { NO_BYTES } from '@shared/bytes';
import type { CipRequest } from '@shared/cip/message';
import {
  allocateRequest,
  Choice,
  ConnectionInstance,
  DeviceNetService,
  packetRateRequest,
} from '@shared/devicenet/connections';
import { CanId, type CanFrame } from '@shared/devicenet/identifier';
import { encodeRequestBody, REPLY_BIT } from '@shared/devicenet/message';
import { NetworkAccess } from '@shared/devicenet/network-access';
import type { CanBus } from '../../links/can-bus';
import { answer } from '../objects';
import type { Answer } from './explicit-server';
import type { SimulatedNode } from './node';
import { scannerIdentity, scannerObjects } from './scanner-objects';
import { UcmmServer } from './ucmm-server';

const SCAN_MS = 250;
/** After this many polls without a response, the scanner allocates its slave anew. */
const MISSES = 4;
/** Far above the scan time, so that a busy PC does not time the simulation out. */
const PACKET_RATE_MS = 1000;
const SERIAL = 0x00d0_0002;

export interface ScannerOptions {
  macId: number;
  /** Whether it passes other tools' requests on to its slave, as the specification asks of it. */
  proxy: boolean;
}

/** A PLC's DeviceNet scanner with one Group 2 Only slave in its scan list. */
export class SimulatedScanner {
  private unanswered = MISSES;
  private readonly timer = setInterval(() => this.scan(), SCAN_MS);
  private readonly own: UcmmServer;
  private readonly proxy: UcmmServer | undefined;

  constructor(
    private readonly bus: CanBus,
    /** The node that is mounted at the MAC ID of its scan list. */
    private readonly slave: () => SimulatedNode,
    private readonly options: ScannerOptions,
  ) {
    const send = (frame: CanFrame): void => bus.send(frame);
    const nothing = (): void => undefined;
    const identity = scannerIdentity(SERIAL);
    const access = new NetworkAccess(options.macId, identity, { send, online: nothing, duplicate: nothing });
    const ucmm = (macId: number, serve: Answer): UcmmServer =>
      new UcmmServer({ macId, format: '16/16', group: 3, send, answer: serve });
    const objects = scannerObjects(identity, options.macId);
    this.own = ucmm(options.macId, (request) => answer(objects, request));
    this.proxy = options.proxy ? ucmm(slave().macId, (request) => slave().answer(request)) : undefined;
    bus.onFrame((frame) => {
      access.receive(frame);
      this.own.receive(frame);
      this.receive(frame);
    });
    access.start(0);
    this.scan();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.own.close();
    this.proxy?.close();
    await this.bus.close();
  }

  private scan(): void {
    const { macId } = this.slave();
    if (this.unanswered++ < MISSES) return this.bus.send({ id: CanId.pollCommand(macId), data: NO_BYTES });
    this.proxy?.close();
    this.ask(
      CanId.unconnectedRequest(macId),
      allocateRequest(Choice.Explicit | Choice.Poll, this.options.macId),
    );
  }

  private receive(frame: CanFrame): void {
    const { macId } = this.slave();
    const [head, service] = frame.data;
    if (frame.id === CanId.pollResponse(macId) && this.unanswered <= MISSES) {
      this.unanswered = 0;
    }
    const forUs = frame.id === CanId.slaveResponse(macId) && head === this.options.macId;
    if (forUs && service === (DeviceNetService.Allocate | REPLY_BIT)) {
      this.unanswered = 0;
      this.ask(CanId.masterRequest(macId), packetRateRequest(ConnectionInstance.Poll, PACKET_RATE_MS));
    }
    if (this.unanswered < MISSES && this.slave().online) this.proxy?.receive(frame);
  }

  private ask(id: number, request: CipRequest): void {
    this.bus.send({ id, data: Uint8Array.of(this.options.macId, ...encodeRequestBody(request, '8/8')) });
  }
}

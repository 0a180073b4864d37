import { ClassId, Status } from '@shared/cip/codes';
import type { CipRequest } from '@shared/cip/message';
import {
  ALLOCATION_CONFLICT,
  Choice,
  ConnectionAttribute,
  ConnectionInstance,
  DeviceNetService,
  EXPLICIT_PACKET_RATE_MS,
  NO_MASTER,
  WATCHDOG_FACTOR,
} from '@shared/devicenet/connections';
import { FRAME_BYTES, CanId, MAX_MAC_ID, type CanFrame } from '@shared/devicenet/identifier';
import { toFragments } from '@shared/devicenet/fragments';
import { BODY_FORMATS, decodeHeader, type BodyFormat } from '@shared/devicenet/message';
import type { ExplicitTransport } from '@shared/devicenet/transport';
import {
  answer,
  attributeObject,
  integer,
  Refusal,
  requireSize,
  type Attributes,
  type CipObject,
} from '../objects';
import { Watchdog } from '../watchdog';
import { explicitServer, replyTo, type Answer } from './explicit-server';

const State = { Configuring: 1, Established: 3, TimedOut: 4 } as const;
/** Additional codes of the DeviceNet object. */
const BAD_CHOICE = 0x02;
const NOT_ALLOCATE_OR_RELEASE = 0x03;

interface Connection {
  state: number;
  packetRateMs: number;
  watchdog?: Watchdog;
}

export interface Slave {
  readonly macId: number;
  readonly format: BodyFormat;
  send(frame: CanFrame): void;
  answer: Answer;
  /** What it produces when polled. */
  input(): Uint8Array;
}

/** The slave's side of the predefined master/slave connection set: explicit messages and polled I/O. */
export class PredefinedSet {
  master = NO_MASTER;
  /** By choice bit. */
  private readonly connections = new Map<number, Connection>();
  private server: ExplicitTransport | undefined;

  constructor(private readonly slave: Slave) {}

  get choice(): number {
    return [...this.connections.keys()].reduce((all, bit) => all | bit, 0);
  }

  get polled(): boolean {
    return this.connections.get(Choice.Poll)?.state === State.Established;
  }

  receive({ id, data }: CanFrame): void {
    const { macId } = this.slave;
    if (id === CanId.unconnectedRequest(macId)) void this.answerUnconnected(data);
    if (id === CanId.masterRequest(macId) && decodeHeader(data[0] ?? 0).macId === this.master) {
      this.connections.get(Choice.Explicit)?.watchdog?.feed();
      this.server?.receive(data);
    }
    if (id === CanId.pollCommand(macId) && this.polled) {
      this.connections.get(Choice.Poll)?.watchdog?.feed();
      const input = this.slave.input();
      const frames = input.length > FRAME_BYTES ? toFragments(input, FRAME_BYTES - 1) : [input];
      for (const frame of frames) this.slave.send({ id: CanId.pollResponse(macId), data: frame });
    }
  }

  /** The services of the DeviceNet object. */
  readonly services: Record<number, CipObject> = {
    [DeviceNetService.Allocate]: ({ data }) => {
      const [choice = 0, master = 0] = requireSize(data, 2);
      if (master > MAX_MAC_ID) throw new Refusal(Status.InvalidParameter);
      if (this.master !== NO_MASTER && master !== this.master) {
        throw new Refusal(Status.ObjectStateConflict, [ALLOCATION_CONFLICT]);
      }
      const bits = chosen(choice);
      if (choice & this.choice) throw new Refusal(Status.AlreadyInState, [BAD_CHOICE]);
      this.master = master;
      for (const bit of bits) this.open(bit);
      return Uint8Array.of(BODY_FORMATS.indexOf(this.slave.format));
    },
    [DeviceNetService.Release]: ({ data }) => {
      const [choice = 0] = requireSize(data, 1);
      const bits = chosen(choice);
      if (choice & ~this.choice) throw new Refusal(Status.AlreadyInState, [BAD_CHOICE]);
      for (const bit of bits) this.drop(bit);
    },
  };

  /** Class 0x05, whose instances exist while they are allocated. */
  readonly connectionObject: CipObject = (request) => {
    const instances: Record<number, Attributes> = {};
    for (const [bit, connection] of this.connections) {
      const explicit = bit === Choice.Explicit;
      instances[explicit ? ConnectionInstance.Explicit : ConnectionInstance.Poll] = {
        [ConnectionAttribute.State]: integer('USINT', () => connection.state),
        [ConnectionAttribute.ProducedSize]: integer('UINT', () =>
          explicit ? 0xffff : this.slave.input().length,
        ),
        [ConnectionAttribute.ConsumedSize]: integer('UINT', () => (explicit ? 0xffff : 0)),
        [ConnectionAttribute.PacketRate]: integer(
          'UINT',
          () => connection.packetRateMs,
          (ms) => this.establish(bit, connection, Number(ms)),
        ),
      };
    }
    const data = attributeObject(instances)(request);
    // Setting the packet rate is answered with the rate that applies.
    return data ?? request.data;
  };

  clear(): void {
    for (const bit of this.connections.keys()) this.drop(bit);
  }

  private async answerUnconnected(data: Uint8Array): Promise<void> {
    const [head] = data;
    if (head === undefined || decodeHeader(head).fragmented) return;
    const allocateOrRelease = (request: CipRequest): ReturnType<CipObject> => {
      const service = request.path.classId === ClassId.DeviceNet && this.services[request.service];
      if (!service) throw new Refusal(Status.ResourceUnavailable, [NOT_ALLOCATE_OR_RELEASE]);
      return service(request);
    };
    const reply = await replyTo(data.subarray(1), '8/8', (request) =>
      answer({ [request.path.classId]: allocateOrRelease }, request),
    );
    this.respond(Uint8Array.of(head, ...reply));
  }

  private respond(data: Uint8Array): void {
    this.slave.send({ id: CanId.slaveResponse(this.slave.macId), data });
  }

  private open(bit: number): void {
    const connection = { state: State.Configuring, packetRateMs: 0 };
    this.connections.set(bit, connection);
    if (bit !== Choice.Explicit) return;
    this.server = explicitServer(
      this.master,
      this.slave.format,
      (data) => this.respond(data),
      this.slave.answer,
    );
    this.establish(bit, connection, EXPLICIT_PACKET_RATE_MS);
  }

  private establish(bit: number, connection: Connection, packetRateMs: number): void {
    connection.watchdog?.stop();
    connection.state = State.Established;
    connection.packetRateMs = packetRateMs;
    connection.watchdog = packetRateMs
      ? new Watchdog(packetRateMs * WATCHDOG_FACTOR, () => this.expire(bit, connection))
      : undefined;
  }

  /** The node is free for any master once none of its connections is established. */
  private expire(bit: number, connection: Connection): void {
    connection.state = State.TimedOut;
    if (bit === Choice.Explicit) this.drop(bit);
    if (![...this.connections.values()].some(({ state }) => state === State.Established)) this.clear();
  }

  private drop(bit: number): void {
    this.connections.get(bit)?.watchdog?.stop();
    this.connections.delete(bit);
    if (bit === Choice.Explicit) {
      this.server?.abandon();
      this.server = undefined;
    }
    if (this.connections.size === 0) this.master = NO_MASTER;
  }
}

/** The encoder has polled mode only (manual 4.1). */
function chosen(choice: number): number[] {
  if (choice === 0) throw new Refusal(Status.InvalidAttributeValue, [BAD_CHOICE]);
  if (choice & ~(Choice.Explicit | Choice.Poll)) throw new Refusal(Status.ResourceUnavailable, [BAD_CHOICE]);
  return [Choice.Explicit, Choice.Poll].filter((bit) => choice & bit);
}

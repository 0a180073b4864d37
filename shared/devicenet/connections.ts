import { ByteReader, ByteWriter } from '../bytes';
import { ClassId, Service } from '../cip/codes';
import type { CipRequest } from '../cip/message';
import type { CipPath } from '../cip/path';
import type { Group } from './identifier';
import { BODY_FORMATS, decodeBodyFormat, type BodyFormat } from './message';

/** The UCMM and the DeviceNet object give the same two codes their own meanings. */
export const DeviceNetService = { Open: 0x4b, Close: 0x4c, Allocate: 0x4b, Release: 0x4c } as const;

export const DEVICENET_OBJECT: CipPath = { classId: ClassId.DeviceNet, instance: 1 };
export const DeviceNetAttribute = {
  MacId: 1,
  BaudRate: 2,
  BusOffCount: 4,
  Allocation: 5,
} as const;

/** The connections of the predefined master/slave set, as bits of an allocation choice. */
export const Choice = {
  Explicit: 0x01,
  Poll: 0x02,
  Strobe: 0x04,
  ChangeOfState: 0x10,
  Cyclic: 0x20,
} as const;
/** The master's MAC ID in the allocation attribute of a node that has none. */
export const NO_MASTER = 0xff;
/** The additional code with which a node says that it has another master. */
export const ALLOCATION_CONFLICT = 0x01;

/** Their instances in the Connection class. */
export const ConnectionInstance = { Explicit: 1, Poll: 2 } as const;
export const ConnectionAttribute = { State: 1, ProducedSize: 7, ConsumedSize: 8, PacketRate: 9 } as const;
/** A node drops a connection that is silent for this many times its expected packet rate. */
export const WATCHDOG_FACTOR = 4;
/** The expected packet rate with which an explicit connection starts. */
export const EXPLICIT_PACKET_RATE_MS = 2500;

export function allocateRequest(choice: number, masterMacId: number): CipRequest {
  return {
    service: DeviceNetService.Allocate,
    path: DEVICENET_OBJECT,
    data: Uint8Array.of(choice, masterMacId),
  };
}

export function releaseRequest(choice: number): CipRequest {
  return { service: DeviceNetService.Release, path: DEVICENET_OBJECT, data: Uint8Array.of(choice) };
}

/** 0 turns the connection's watchdog off. */
export function packetRateRequest(instance: number, ms: number): CipRequest {
  return {
    service: Service.SetAttributeSingle,
    path: { classId: ClassId.Connection, instance, attribute: ConnectionAttribute.PacketRate },
    data: new ByteWriter().u16(ms).finish(),
  };
}

/** How a request to a UCMM names each message group. */
export const GROUP_SELECT: Record<Group, number> = { 1: 0, 2: 1, 3: 3 };

/** The body that asks a UCMM for an explicit connection on which we send with `messageId`. */
export function encodeOpen(format: BodyFormat, group: Group, messageId: number): Uint8Array {
  return Uint8Array.of(
    DeviceNetService.Open,
    BODY_FORMATS.indexOf(format),
    (GROUP_SELECT[group] << 4) | messageId,
  );
}

export function encodeClose(instance: number): Uint8Array {
  return new ByteWriter().u8(DeviceNetService.Close).u16(instance).finish();
}

export interface OpenReply {
  format: BodyFormat;
  /** In group 2 the server chooses the client's message id too. */
  clientMessageId: number;
  serverMessageId: number;
  instance: number;
}

export function decodeOpenReply(data: Uint8Array): OpenReply {
  const reader = new ByteReader(data);
  const format = decodeBodyFormat(reader.u8());
  const ids = reader.u8();
  return { format, clientMessageId: ids >> 4, serverMessageId: ids & 15, instance: reader.u16() };
}

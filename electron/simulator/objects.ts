import { NO_BYTES } from '@shared/bytes';
import { Service, Status } from '@shared/cip/codes';
import type { CipReply, CipRequest } from '@shared/cip/message';
import { encodeValue, typeInfo, type TypeName } from '@shared/cip/types';
import { isFailure } from '@shared/problem';

/** Thrown by an object to answer with an error status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly extendedStatus: number[] = [],
    readonly data = NO_BYTES,
  ) {
    super('The simulated device refused a request.');
  }
}

/** One class of a device. It gives the data of its reply, or throws a `Refusal`. */
export type CipObject = (request: CipRequest) => Uint8Array | void | Promise<Uint8Array | void>;
/** By class id. */
export type CipObjects = Record<number, CipObject>;

export interface Attribute {
  get(): Uint8Array;
  set?(data: Uint8Array): void;
}
/** By attribute id. */
export type Attributes = Record<number, Attribute>;

export function requireSize(data: Uint8Array, size: number): Uint8Array {
  if (data.length !== size) throw new Refusal(data.length < size ? Status.NotEnoughData : Status.TooMuchData);
  return data;
}

export function requireValue(acceptable: boolean): void {
  if (!acceptable) throw new Refusal(Status.InvalidAttributeValue);
}

/** An integer attribute. As in firmware, a value too wide for the type loses its high bits. */
export function integer(
  type: TypeName,
  get: () => bigint | number,
  set?: (value: bigint) => void,
): Attribute {
  const { size, signed } = typeInfo(type);
  const fit = (value: bigint): bigint => BigInt[signed ? 'asIntN' : 'asUintN'](size * 8, value);
  const read = (data: Uint8Array): bigint =>
    fit(requireSize(data, size).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n));
  return { get: () => encodeValue(type, fit(BigInt(get()))), set: set && ((data) => set(read(data))) };
}

export function constant(type: TypeName, value: bigint | number | string): Attribute {
  return { get: () => encodeValue(type, value) };
}

/** An object that gets and sets single attributes. Instance 0 is the class. `services` adds others, by code. */
export function attributeObject(
  instances: Record<number, Attributes>,
  services: Record<number, CipObject> = {},
): CipObject {
  return (request) => {
    const { service, path, data } = request;
    const attributes = instances[path.instance] ?? (path.instance === 0 ? {} : undefined);
    if (!attributes) throw new Refusal(Status.PathDestinationUnknown);
    if (services[service]) return services[service](request);
    if (service !== Service.GetAttributeSingle && service !== Service.SetAttributeSingle) {
      throw new Refusal(Status.ServiceNotSupported);
    }
    const attribute = attributes[path.attribute ?? -1];
    if (!attribute) throw new Refusal(Status.AttributeNotSupported);
    if (service === Service.GetAttributeSingle) return attribute.get();
    if (!attribute.set) throw new Refusal(Status.AttributeNotSettable);
    return attribute.set(data);
  };
}

/** The attributes that every class has: its revision, its highest instance and how many it has. */
export function classAttributes(revision: number, instances = 1): Attributes {
  return { 1: constant('UINT', revision), 2: constant('UINT', instances), 3: constant('UINT', instances) };
}

export function refusalReply(service: number, error: unknown): CipReply {
  const refusal = isFailure(error, 'malformed') ? new Refusal(Status.NotEnoughData) : error;
  if (!(refusal instanceof Refusal)) throw error;
  return { service, status: refusal.status, extendedStatus: refusal.extendedStatus, data: refusal.data };
}

/** The Message Router: hands a request to its class. */
export async function answer(objects: CipObjects, request: CipRequest): Promise<CipReply> {
  const { service, path } = request;
  try {
    const object = objects[path.classId];
    if (!object) throw new Refusal(Status.PathDestinationUnknown);
    return { service, status: Status.Success, extendedStatus: [], data: (await object(request)) ?? NO_BYTES };
  } catch (error) {
    return refusalReply(service, error);
  }
}

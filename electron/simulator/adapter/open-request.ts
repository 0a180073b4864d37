import { ClassId, Status } from '@shared/cip/codes';
import type { ForwardOpen } from '@shared/cip/connection-manager';
import { decodeSegments, type ElectronicKey, type Segment } from '@shared/cip/path';
import { attempt } from '@shared/problem';
import { Refusal } from '../objects';
import type { IoProfile, Product, Role } from './firmware';

/** Extended status codes of the Connection Manager. */
export const Reason = {
  DuplicateOpen: 0x0100,
  Transport: 0x0103,
  OwnershipConflict: 0x0106,
  NotFound: 0x0107,
  Rpi: 0x0111,
  OutOfConnections: 0x0113,
  VendorOrProduct: 0x0114,
  DeviceType: 0x0115,
  Revision: 0x0116,
  ConfigurationData: 0x0118,
  NothingToListenTo: 0x0119,
  OutputType: 0x0123,
  InputType: 0x0124,
  ConfigurationSize: 0x0126,
  OutputSize: 0x0127,
  InputSize: 0x0128,
  ConfigurationPath: 0x0129,
  OutputPath: 0x012a,
  InputPath: 0x012b,
  NoSuchPort: 0x0311,
  Segment: 0x0315,
  MulticastRpi: 0x0801,
} as const;

export function connectionRefusal(...extendedStatus: number[]): Refusal {
  return new Refusal(Status.ConnectionFailure, extendedStatus);
}

/** An I/O Forward Open that fits the device. Whether it fits the open connections is yet to be seen. */
export interface IoRequest {
  role: Role;
  input: number;
  read: (atMs: number) => Uint8Array;
  counted: boolean;
  multicast: boolean;
  configuration?: Uint8Array;
}

const RUN_IDLE_HEADER_SIZE = 4;
const COMPATIBILITY_BIT = 0x80;
const LONGEST_RPI_US = 10_000_000;

/** A field of zero matches anything. */
function checkKey(key: ElectronicKey, product: Product): void {
  const differs = (wanted: number, actual: number): boolean => wanted !== 0 && wanted !== actual;
  if (differs(key.vendorId, product.vendorId) || differs(key.productCode, product.productCode)) {
    throw connectionRefusal(Reason.VendorOrProduct);
  }
  if (differs(key.deviceType, product.deviceType)) throw connectionRefusal(Reason.DeviceType);
  const minorFits =
    key.majorRevision & COMPATIBILITY_BIT
      ? key.minorRevision <= product.minorRevision
      : !differs(key.minorRevision, product.minorRevision);
  if (!minorFits || differs(key.majorRevision & ~COMPATIBILITY_BIT, product.majorRevision)) {
    throw connectionRefusal(Reason.Revision);
  }
}

export interface ApplicationPath {
  /** Instances and connection points, in their order. */
  points: number[];
  data?: Uint8Array;
}

/** Checks the key and the class of a connection path, and gives what follows them. */
export function applicationPath(path: Uint8Array, classId: number, product: Product): ApplicationPath {
  const decoded = attempt(() => decodeSegments(path));
  const segments: Segment[] = decoded.ok ? decoded.value : [];
  const found: ApplicationPath = { points: [] };
  for (const segment of segments) {
    if (segment.kind === 'port') throw connectionRefusal(Reason.NoSuchPort);
    if (segment.kind === 'key') checkKey(segment.key, product);
    if (segment.kind === 'instance' || segment.kind === 'point') found.points.push(segment.value);
    if (segment.kind === 'data' && segment.data.length > 0) found.data = segment.data;
  }
  if (!segments.some((segment) => segment.kind === 'class' && segment.value === classId)) {
    throw connectionRefusal(Reason.Segment);
  }
  return found;
}

export function readIoRequest(open: ForwardOpen, profile: IoProfile, product: Product): IoRequest {
  const { toTarget, toOriginator, transport } = open;
  if (transport > 1) throw connectionRefusal(Reason.Transport);
  const { points, data } = applicationPath(open.path, ClassId.Assembly, product);
  const [input, outputPoint, configurationInstance, surplus] = points.reverse();
  if (input === undefined || outputPoint === undefined || surplus) throw connectionRefusal(Reason.Segment);

  const output = profile.outputs[outputPoint];
  const read = profile.inputs[input];
  if (!output) throw connectionRefusal(Reason.OutputPath);
  if (!read) throw connectionRefusal(Reason.InputPath);
  const listens = output.role === 'listen-only';
  if (!listens && !profile.configuration.instances.includes(configurationInstance ?? -1)) {
    throw connectionRefusal(Reason.ConfigurationPath);
  }
  const configuration = listens ? undefined : data;
  const configurationWords = Math.ceil(profile.configuration.read().length / 2);
  if (configuration && configuration.length / 2 !== configurationWords) {
    throw connectionRefusal(Reason.ConfigurationSize, configurationWords);
  }

  const multicast = toOriginator.type === 'multicast';
  if (toTarget.type !== 'point-to-point') throw connectionRefusal(Reason.OutputType);
  if (!multicast && toOriginator.type !== 'point-to-point') throw connectionRefusal(Reason.InputType);
  if (toTarget.rpiUs === 0 || toOriginator.rpiUs > LONGEST_RPI_US) throw connectionRefusal(Reason.Rpi);

  const counted = transport === 1;
  const outputSize = output.size + (counted ? 2 : 0);
  const inputSize = read(performance.now()).length + (counted ? 2 : 0);
  const withHeader = output.role === 'owner' && toTarget.size === outputSize + RUN_IDLE_HEADER_SIZE;
  if (toTarget.size !== outputSize && !withHeader) throw connectionRefusal(Reason.OutputSize, outputSize);
  if (toOriginator.size !== inputSize) throw connectionRefusal(Reason.InputSize, inputSize);
  return { role: output.role, input, read, counted, multicast, configuration };
}

export function timeoutMs({ toTarget, timeoutMultiplier }: ForwardOpen): number {
  return (toTarget.rpiUs / 1000) * (4 << (timeoutMultiplier & 7));
}

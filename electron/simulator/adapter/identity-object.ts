import { ByteWriter } from '@shared/bytes';
import { Service, Status } from '@shared/cip/codes';
import {
  ExtendedDeviceStatus,
  IdentityState,
  IdentityStatus,
  writeIdentity,
  type Identity,
} from '@shared/cip/identity';
import { encodeValue } from '@shared/cip/types';
import { attributeObject, classAttributes, integer, Refusal, type CipObject } from '../objects';
import type { Fault } from './firmware';
import type { IoConnections } from './io-connections';

const FAULT_BITS: Record<Fault, number> = {
  none: 0,
  minor: IdentityStatus.MinorRecoverableFault,
  major: IdentityStatus.MajorUnrecoverableFault,
};

function extendedStatus(fault: Fault, io?: IoConnections): number {
  if (fault === 'major') return ExtendedDeviceStatus.MajorFault;
  if (io?.timedOut) return ExtendedDeviceStatus.IoFaulted;
  return io?.all.length ? ExtendedDeviceStatus.IoRunning : ExtendedDeviceStatus.NoIoConnection;
}

export function health(fault: Fault, io?: IoConnections): Pick<Identity, 'status' | 'state'> {
  const owned = io?.owned ? IdentityStatus.Owned : 0;
  return {
    status: owned | IdentityStatus.Configured | (extendedStatus(fault, io) << 4) | FAULT_BITS[fault],
    state: fault === 'major' ? IdentityState.MajorUnrecoverableFault : IdentityState.Operational,
  };
}

/** Class 0x01. Reset type 0 restarts the device, and type 1 first returns it to factory defaults. */
export function identityObject(identity: () => Identity, reset: (toFactory: boolean) => void): CipObject {
  return attributeObject(
    {
      0: classAttributes(1),
      1: {
        1: integer('UINT', () => identity().vendorId),
        2: integer('UINT', () => identity().deviceType),
        3: integer('UINT', () => identity().productCode),
        4: { get: () => Uint8Array.of(identity().majorRevision, identity().minorRevision) },
        5: integer('WORD', () => identity().status),
        6: integer('UDINT', () => identity().serial),
        7: { get: () => encodeValue('SHORT_STRING', identity().productName) },
        8: integer('USINT', () => identity().state ?? IdentityState.Operational),
      },
    },
    {
      [Service.GetAttributesAll]: ({ path }) => {
        if (path.instance === 0) throw new Refusal(Status.ServiceNotSupported);
        return writeIdentity(new ByteWriter(), identity()).finish();
      },
      [Service.Reset]: ({ data }) => {
        const [type = 0] = data;
        if (data.length > 1) throw new Refusal(Status.TooMuchData);
        if (type > 1) throw new Refusal(Status.InvalidParameter);
        reset(type === 1);
      },
    },
  );
}

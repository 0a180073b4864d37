import { ClassId, Status } from '@shared/cip/codes';
import { SIMULATED_MARK, type Identity } from '@shared/cip/identity';
import { DeviceNetAttribute } from '@shared/devicenet/connections';
import type { Product } from '../adapter/firmware';
import { health, identityObject } from '../adapter/identity-object';
import { attributeObject, constant, Refusal, type CipObjects } from '../objects';

export function plcModule(productName: string): Product {
  return { vendorId: 1, deviceType: 0x0c, productCode: 0, majorRevision: 1, minorRevision: 1, productName };
}

export function scannerIdentity(serial: number): Identity {
  return { ...plcModule(`DeviceNet scanner${SIMULATED_MARK}`), ...health('none'), serial };
}

/** What a scanner at 125 kbit/s says of itself. */
export function scannerObjects(identity: Identity, macId: number): CipObjects {
  const refuseReset = (): never => {
    throw new Refusal(Status.DeviceStateConflict);
  };
  const deviceNet = {
    [DeviceNetAttribute.MacId]: constant('USINT', macId),
    [DeviceNetAttribute.BaudRate]: constant('USINT', 0),
  };
  return {
    [ClassId.Identity]: identityObject(() => identity, refuseReset),
    [ClassId.DeviceNet]: attributeObject({ 1: deviceNet }),
  };
}

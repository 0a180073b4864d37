import { hexCode } from '../bytes';
import type { Identity } from '../cip/identity';

/** What an EDS and a device are matched by. */
export type DeviceKey = Pick<
  Identity,
  'vendorId' | 'deviceType' | 'productCode' | 'majorRevision' | 'minorRevision'
>;

/**
 * Why an EDS is not this device's, in words; nothing for a match. The minor revision does not count,
 * since one EDS serves all of them. `deviceTypes` are further types that the device can be set to.
 */
export function mismatches(eds: DeviceKey, device: DeviceKey, deviceTypes: readonly number[] = []): string[] {
  const found: string[] = [];
  if (eds.vendorId !== device.vendorId) {
    found.push(`the EDS is for vendor ${eds.vendorId}, the device is from ${device.vendorId}`);
  }
  if (eds.deviceType !== device.deviceType && !deviceTypes.includes(eds.deviceType)) {
    found.push(`the EDS is device type ${hexCode(eds.deviceType)}, the device ${hexCode(device.deviceType)}`);
  }
  if (eds.productCode !== device.productCode) {
    found.push(`the EDS is product code ${eds.productCode}, the device ${device.productCode}`);
  }
  if (eds.majorRevision !== device.majorRevision) {
    found.push(`the EDS is major revision ${eds.majorRevision}, the device ${device.majorRevision}`);
  }
  return found;
}

/** An EDS for later firmware may list what the device lacks, so any earlier one comes before it. */
function minorDistance(eds: DeviceKey, device: DeviceKey): number {
  const ahead = eds.minorRevision - device.minorRevision;
  return ahead > 0 ? 0x100 + ahead : -ahead;
}

export interface Ranked<Eds> {
  eds: Eds;
  mismatches: string[];
}

/** The matches, best first, and then the others by how near they miss. */
export function rankFor<Eds extends DeviceKey & { fileRevision: string }>(
  device: DeviceKey,
  files: Iterable<Eds>,
  deviceTypes?: readonly number[],
): Ranked<Eds>[] {
  const differs = (eds: Eds, field: keyof DeviceKey): number => Number(eds[field] !== device[field]);
  return [...files]
    .map((eds) => ({ eds, mismatches: mismatches(eds, device, deviceTypes) }))
    .sort(
      (a, b) =>
        a.mismatches.length - b.mismatches.length ||
        differs(a.eds, 'vendorId') - differs(b.eds, 'vendorId') ||
        differs(a.eds, 'productCode') - differs(b.eds, 'productCode') ||
        differs(a.eds, 'deviceType') - differs(b.eds, 'deviceType') ||
        minorDistance(a.eds, device) - minorDistance(b.eds, device) ||
        b.eds.fileRevision.localeCompare(a.eds.fileRevision, 'en', { numeric: true }),
    );
}

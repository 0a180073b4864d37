import type { DeviceDescription } from '../eds/description';
import { parseEds } from '../eds/parse';
import { ai25 } from './ai25';
import type { Family, FamilyId } from './family';
import { ocd } from './ocd';
import { pfDeviceNet } from './pf-devicenet';
import { standard } from './standard';

export const FAMILIES: Readonly<Record<FamilyId, Family>> = {
  ocd,
  ai25,
  'pf-devicenet': pfDeviceNet,
  standard,
};

export function familyOf(holder: { familyId?: FamilyId } | undefined): Family | undefined {
  return holder?.familyId && FAMILIES[holder.familyId];
}

const parsed = new Map<FamilyId, DeviceDescription>();

/** What our own EDS says of a family. */
export function ownDescription(id: FamilyId): DeviceDescription {
  const description = parsed.get(id) ?? parseEds(FAMILIES[id].eds);
  parsed.set(id, description);
  return description;
}

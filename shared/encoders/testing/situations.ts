import { buildModel, defaultValues } from '../build-model';
import { parsePhysical } from '../resolution';

/** An encoder at its factory values, at rest and without a PLC, unless `changes` say otherwise. */
export function situation(familyId, values = {}, changes = {}, physical = '8192x4096') {
  const model = buildModel({ familyId, physical: parsePhysical(physical) });
  return {
    model,
    values: { ...defaultValues(model), position: 1000n, ...values },
    owned: false,
    turning: false,
    unsaved: false,
    ...changes,
  };
}

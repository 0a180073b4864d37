import { concat } from '../bytes';
import { encodeValue, integerRange, typeInfo, type TypeName } from '../cip/types';
import { invalid } from '../problem';
import { familyOf } from './families';
import { byRole, type DeviceModel, type Parameter, type Values } from './model';

export interface ConfigurationField {
  parameter: Parameter;
  /** Its type in the assembly, which may be narrower than the parameter's. */
  type: TypeName;
  offset: number;
  size: number;
}

/** The fields of the family's configuration assembly. Empty where it has none. */
export function configurationFields(model: DeviceModel): ConfigurationField[] {
  let offset = 0;
  return (familyOf(model)?.configuration?.fields ?? []).flatMap(({ role, type }) => {
    const parameter = byRole(model, role);
    const { size } = typeInfo(type);
    offset += size;
    return parameter ? [{ parameter, type, offset: offset - size, size }] : [];
  });
}

/** The bytes that a PLC sends with its Forward Open. Refuses a value that they cannot hold. */
export function encodeConfiguration(model: DeviceModel, values: Values): Uint8Array {
  const parts = configurationFields(model).map(({ parameter, type }) => {
    const value = values[parameter.key];
    if (typeof value !== 'bigint') throw invalid('unknown-value', `${parameter.name} is not known.`);
    const { max } = integerRange(type);
    if (value > max) {
      throw invalid(
        'configuration-overflow',
        `${parameter.name} ${value} does not fit the configuration assembly.`,
        {
          cause: `Its field holds at most ${max}.`,
          remedy:
            "Write the value by an explicit message, and set the encoder to ignore the PLC's configuration data.",
        },
      );
    }
    return encodeValue(type, value);
  });
  return concat(...parts);
}

import { attributeObject, constant, integer, type Attributes, type CipObject } from '../objects';
import type { IoProfile } from './firmware';

/** Class 0x04: each assembly's data and size, read only. */
export function assemblyObject({ inputs, outputs, configuration }: IoProfile): CipObject {
  const instances: Record<number, Attributes> = { 0: { 1: constant('UINT', 2) } };
  const add = (instance: string | number, get: () => Uint8Array): void => {
    instances[Number(instance)] = { 3: { get }, 4: integer('UINT', () => get().length) };
  };
  for (const [instance, { size }] of Object.entries(outputs)) add(instance, () => new Uint8Array(size));
  for (const [instance, read] of Object.entries(inputs)) add(instance, () => read(performance.now()));
  for (const instance of configuration.instances) add(instance, () => configuration.read());
  return attributeObject(instances);
}

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseEds } from './parse';

const folder = new URL('../../assets/eds/', import.meta.url);
const text = (name: string) => readFileSync(new URL(name, folder), 'utf8');

test.each(readdirSync(folder))('%s has no fault, explains each parameter and says whose it is', (name) => {
  const { warnings, parameters, groups } = parseEds(text(name));
  const grouped = groups.flatMap(({ parameterIds }) => parameterIds);
  expect(warnings).toEqual([]);
  expect(parameters.filter(({ id, help, hidden }) => !help || !(hidden || grouped.includes(id)))).toEqual([]);
  expect(text(name)).toMatch(/not (the|a) vendor's file/i);
});

test.each([
  ['ocd.eds', { 1: 4, 3: 8, 106: 12 }],
  ['ai25.eds', { 1: 4, 100: 4, 101: 5, 102: 9, 103: 13, 104: 8, 105: 9, 106: 13, 107: 17, 110: 14 }],
])('%s has the assemblies of the manual', (name, sizes) => {
  const { assemblies } = parseEds(text(name));
  expect(Object.fromEntries(assemblies.map(({ instance, size }) => [instance, size]))).toEqual(sizes);
});

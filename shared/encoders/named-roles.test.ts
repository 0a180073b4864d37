import { expect, it } from 'vitest';
import { parseEds } from '../eds/parse';
import { buildModel } from './build-model';
import { isSetting } from './model';

const WRITE = '0';
const READ = '0x0010';

function modelOf(parameters: [name: string, descriptor: string, classId?: string][], extra = '') {
  const entries = parameters.map(
    ([name, descriptor, classId = '2F'], i) =>
      `Param${i + 1} = 0, 6, "20 ${classId} 24 01 30 0${i + 1}", ${descriptor}, 0xC8, 4, "${name}", "", "", , , ;`,
  );
  const head =
    '[Device]\nVendCode = 1; ProdType = 115; ProdCode = 46; MajRev = 4; MinRev = 1; ProdName = "X";';
  return buildModel({ description: parseEds(`${head}\n[Params]\n${entries.join('\n')}\n${extra}`) });
}

const ENCODER: [string, string][] = [
  ['Position Value', READ],
  ['Preset Value', WRITE],
  ['Resolution Per Revolution', WRITE],
];

it("finds an encoder's roles, so that a backup leaves its preset out", () => {
  const { parameters } = modelOf([...ENCODER, ['Total Measuring Range', WRITE], ['Alarms', READ]]);
  expect(parameters.map(({ role }) => role)).toEqual([
    'position',
    'preset',
    'steps-per-turn',
    'total-range',
    'alarms',
  ]);
  expect(parameters.filter(isSetting).map(({ key }) => key)).toEqual(['steps-per-turn', 'total-range']);
});

it.each([
  ['0, "CW", 1, "CCW"', { cw: 0n, ccw: 1n }],
  ['0, "Counterclockwise", 1, "Clockwise"', { cw: 1n, ccw: 0n }],
  ['0, "Up", 1, "Down"', undefined],
])('takes the direction from the labels %s', (labels, words) => {
  const { parameters } = modelOf([...ENCODER, ['Code Sequence', '0x0002']], `Enum4 = ${labels};`);
  expect(parameters[3]!.words).toEqual(words);
});

it.each([
  ['a counter', ENCODER.slice(0, 2)],
  ['two channels', [...ENCODER, ['Preset Value', WRITE]]],
  ['a preset in another object', [ENCODER[0], ['Preset Value', WRITE, '64'], ENCODER[2]]],
] as [string, Parameters<typeof modelOf>[0]][])('guesses nothing for %s', (_, parameters) => {
  expect(modelOf(parameters).parameters.filter(({ role }) => role)).toEqual([]);
});

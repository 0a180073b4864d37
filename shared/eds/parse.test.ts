import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attempt } from '../problem';
import { EDS_LIMITS } from './limits';
import { parseEds } from './parse';
import { fixture, fixtureNames, fixtureText, windows1252 } from './testing/fixtures';

const clean = fixtureText('clean');

const problemOf = (source: string | Uint8Array) => {
  const result = attempt(() => parseEds(source));
  return result.ok ? undefined : result.problem;
};

test('reads the identity, the icon and the flags', () => {
  expect(fixture('clean')).toMatchObject({
    vendorId: 65500,
    vendorName: 'Müller’s Geräte',
    deviceType: 43,
    productCode: 7,
    majorRevision: 2,
    minorRevision: 3,
    productName: 'Thermostat',
    catalog: 'T-7',
    fileRevision: '1.10',
    network: 'EtherNetIP',
    icon: 'data:image/x-icon;base64,AAABAAE=',
    parameters: [
      { id: 1, line: 23, type: 'INT', unit: '°C', min: -40n, readOnly: true, monitor: true, hidden: false },
      { id: 40001, readOnly: false, writeOnly: true, hidden: true },
    ],
    groups: [{ name: 'All', parameterIds: [1, 40001] }],
    warnings: [],
  });
});

describe('gives the same result', () => {
  const outsideTexts = (change: (text: string) => string) =>
    clean.replace(/"[^"]*"|= 65500_Own|[^"=]+/g, (part) => (/^["=]/.test(part) ? part : change(part)));
  test.each<[string, string | Uint8Array]>([
    ['in UTF-8 with a mark', Buffer.from(`\ufeff${clean}`)],
    ['in UTF-16 LE', Buffer.from(clean, 'utf16le')],
    ['in UTF-16 BE with a mark', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
    ['in Windows-1252', windows1252(clean)],
    ['with CR LF', clean.replaceAll('\n', '\r\n')],
    ['with CR', clean.replaceAll('\n', '\r')],
    ['with CR CR LF', clean.replaceAll('\n', '\r\r\n')],
    ['in upper case', outsideTexts((text) => text.toUpperCase())],
    ['in lower case', outsideTexts((text) => text.toLowerCase())],
    ['with no-break spaces', outsideTexts((text) => text.replaceAll('  ', '\xa0'))],
    ['with a stray zero byte', clean.replace('[Params]', '\0[Params]')],
    ['ending in a comment', `${clean}$ the end`],
    ['ending in the end mark of DOS', `${clean}\x1a`],
  ])('%s', (_, source) => expect(parseEds(source)).toEqual(fixture('clean')));
});

describe('names the cause for', () => {
  const upTo = (text: string) => clean.slice(0, clean.indexOf(text) + text.length);
  test.each<[string, string | Uint8Array, string]>([
    ['an empty file', new Uint8Array(0), 'is empty'],
    ['blank lines', ' \r\n\r\n', 'is empty'],
    ['a CANopen EDS', '; made by a tool\n[FileInfo]\nFileName=a.eds\n[DeviceInfo]\n', 'CANopen'],
    ['a web page', '\n<!DOCTYPE html>\n<html><body>[Device]</body></html>', 'HTML page'],
    ['a GSDML', '<?xml version="1.0"?><ISO15745Profile/>', 'XML file'],
    ['a GSD', ';x\n#Profibus_DP\nVendor_Name = "A"', 'PROFIBUS'],
    ['a zip', Uint8Array.of(0x50, 0x4b, 3, 4, 20, 0, 0, 0), 'zip archive'],
    ['a picture', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 13, 73), 'binary data'],
    ['prose', 'Dear customer, please find the file attached.', 'no [Device] section'],
    ['a cut in a text', upTo('"Temper'), 'cut off: it ends inside Param1, which starts on line 23'],
    ['a cut after a comma', upTo('0 €.",\n'), 'cut off: it ends inside Param1'],
    ['a cut in a number', upTo('-40, 12'), 'cut off: it ends inside Param1'],
    ['a cut in a key', upTo('Enum4'), 'cut off: it ends in the middle of line 26'],
    ['a cut in the identity', upTo('ProdCode = 7;\n'), 'cut off: it ends inside [Device]'],
  ])('%s', (_, source, cause) => {
    expect(problemOf(source)).toMatchObject({ kind: 'invalid', message: expect.stringContaining(cause) });
  });

  test('a cut between two entries, as a warning', () => {
    expect(parseEds(upTo('"Cool";\n')).warnings).toEqual([
      { line: 26, message: 'The file ends without its connections. It may be cut off.' },
    ]);
  });
});

describe('refuses', () => {
  const chain = (count: number, members: (next: string) => string) =>
    Array.from({ length: count }, (_, i) => `Assem${i + 2} = "", , , 0, , , ${members(`Assem${i + 3}`)};`)
      .concat(`Assem${count + 2} = "", , , 0, , , 16, Param1;`)
      .join('\n');
  test.each<[string, () => string | Uint8Array]>([
    ['larger than 32 MB', () => new Uint8Array(EDS_LIMITS.bytes + 1)],
    ['lines', () => clean + '\r'.repeat(EDS_LIMITS.lines + 1)],
    ['has a text', () => `${clean} a="${'\\n'.repeat(EDS_LIMITS.text)}";`],
    ['nests braces', () => `${clean} Key = ${'{'.repeat(100)}`],
    ['nests assemblies', () => `${clean} [Assembly] ${chain(40, (next) => `, ${next}`)}`],
    ['assembly members', () => `${clean} [Assembly] ${chain(30, (next) => `, ${next}, , ${next}`)}`],
    ['entries', () => clean + 'a=;'.repeat(EDS_LIMITS.entries)],
    ['fields', () => `${clean} a=${'1,'.repeat(EDS_LIMITS.fields)};`],
  ])('a file past the limit: %s', (what, source) => {
    expect(problemOf(source())).toMatchObject({ code: 'eds-limit', message: expect.stringContaining(what) });
  });
});

test('counts the warnings beyond the first thousand', () => {
  const { warnings } = parseEds(clean + 'Group1 = "Again", 0;\n'.repeat(1200));
  expect(warnings).toHaveLength(1001);
  expect(warnings.at(-1)?.message).toBe('200 more warnings are not listed.');
});

test('fuzz: a mutated file gives a description or names a cause', () => {
  const texts = fixtureNames().map(fixtureText);
  const pieces = [
    ...',;="$[]{}\\\n:-. 0',
    'Param1',
    'Assem1',
    'VariantExa1',
    '[Params]',
    '0xFFFFFFFF',
    '1e999',
  ];
  const mutation = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom(...pieces), fc.string()));
  const mutate = (text: string, [at, cut, piece]: [number, number, string]) =>
    text.slice(0, at % (text.length + 1)) + piece + text.slice((at % (text.length + 1)) + cut);
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.array(mutation, { minLength: 1 }), (text, mutations) => {
      const mutated = mutations.reduce(mutate, text);
      const result = attempt(() => parseEds(mutated));
      if (!result.ok) return result.problem.kind === 'invalid';
      const lineCount = mutated.split('\n').length;
      const { warnings, assemblies, parameters } = result.value;
      expect(warnings.filter(({ line }) => line < 1 || line > lineCount)).toEqual([]);
      for (const { members, size } of assemblies) {
        for (const { parameterId, bitOffset, bitSize } of members) {
          expect(parameters.map(({ id }) => id)).toContain(parameterId);
          expect(bitOffset + bitSize).toBeLessThanOrEqual(size * 8);
        }
      }
    }),
  );
});

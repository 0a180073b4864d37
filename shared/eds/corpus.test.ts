import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildModel } from '../encoders/build-model';
import { findParameter } from '../encoders/model';
import { valueText } from '../encoders/value-text';
import { parseEds } from './parse';

// Vendors' files cannot be part of the project. EDS_CORPUS names a folder of them, with a SOURCES.tsv.
const folder = process.env.EDS_CORPUS;

if (!folder) test.skip("vendors' files: EDS_CORPUS names no folder");
else {
  const [header, ...lines] = readFileSync(join(folder, 'SOURCES.tsv'), 'utf8').trim().split(/\r?\n/);
  const rows = lines.map((line) => {
    const cells = line.split('\t');
    return Object.fromEntries(header.split('\t').map((name, i) => [name, cells[i]]));
  });
  const read = (file: string) => parseEds(readFileSync(join(folder, file)));

  describe.each(rows.filter(({ file }) => !file.startsWith('wrongkind')))('$file', (row) => {
    test('gives its identity and counts', () => {
      const { network, vendorId, deviceType, productCode, parameters, connections } = read(row.file);
      expect(row).toMatchObject({
        network,
        vendorId: String(vendorId),
        deviceType: String(deviceType),
        productCode: String(productCode),
        parameters: String(parameters.length),
        connections: String(connections.length),
      });
    });

    test("opens in the editor's model, each parameter under a key of its own", () => {
      const model = buildModel({ description: read(row.file) });
      expect(model.parameters).toHaveLength(Number(row.parameters));
      for (const parameter of model.parameters) {
        expect(findParameter(model, parameter.key)).toBe(parameter);
        expect(valueText(parameter, parameter.default ?? '')).not.toMatch(/NaN|undefined/);
      }
    });
  });

  test.each(rows.filter(({ file }) => file.startsWith('wrongkind')))('$file is refused', ({ file }) => {
    expect(() => read(file)).toThrow('not a CIP EDS');
  });
}

import { readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { EdsLibrary } from './eds-library';
import { emptyLibrary, thermostat } from './testing/library';

const device = { vendorId: 65500, deviceType: 43, productCode: 7, majorRevision: 2, minorRevision: 9 };

async function withThermostat() {
  const made = await emptyLibrary();
  const { summary } = await made.library.add('thermostat.eds', thermostat());
  await made.library.commit();
  return { ...made, id: summary.id };
}

test('opening creates nothing', async () => {
  const { home, library } = await emptyLibrary();
  expect(library.list()).toEqual([]);
  expect(await readdir(home)).toEqual([]);
});

test('finds an exact match after a restart, and no near miss', async () => {
  const { folder, id } = await withThermostat();
  const library = await EdsLibrary.open(folder);
  expect(library.find(device)).toMatchObject({
    id,
    fileName: 'thermostat.eds',
    description: { catalog: 'T-7' },
  });
  expect(library.find({ ...device, majorRevision: 1 })).toBeUndefined();
  expect(library.find({ ...device, deviceType: 0 }, [0, 43])?.id).toBe(id);
  expect(library.source(id)).toBe(thermostat().toString());
});

test('knows a file again under another name, encoding and line ends', async () => {
  const { library, id } = await withThermostat();
  const again = Buffer.from(thermostat().toString().replaceAll('\n', '\r\n'), 'utf16le');
  expect(await library.add('COPY.EDS', again)).toMatchObject({ isNew: false, summary: { id } });
});

test.each(['{"version":1,"fi', '{"version":2,"files":{}}'])(
  'loses nothing to the index %s',
  async (index) => {
    const { folder, library } = await withThermostat();
    await writeFile(join(folder, 'index.json'), index);
    expect((await EdsLibrary.open(folder)).list()).toEqual(library.list());
  },
);

test('keeps a file inside its folder, whatever its name', async () => {
  const { home, folder, library } = await emptyLibrary();
  await library.add('../../up:', thermostat());
  expect(await readdir(home)).toEqual(['eds']);
  expect(await readdir(folder)).toEqual([expect.stringMatching(/^[0-9a-f]{16}_[^/:]+\.eds$/)]);
});

test('removes a file for good, and says so', async () => {
  const { folder, library, id } = await withThermostat();
  const changed = vi.fn();
  library.changed.listen(changed);
  library.get(id);
  await library.remove([id]);
  expect([library.get(id), changed.mock.calls.length]).toEqual([undefined, 1]);
  expect((await EdsLibrary.open(folder)).list()).toEqual([]);
});

test('gives nothing for a file that was deleted behind its back', async () => {
  const { folder, library, id } = await withThermostat();
  await rm(folder, { recursive: true });
  expect([library.get(id), library.source(id)]).toEqual([undefined, undefined]);
});

import { describe, expect, it } from 'vitest';
import { fromHex } from '@shared/bytes';
import { problemText } from '@shared/problem';
import { PfEncoder } from '../../simulator/devicenet/pf-encoder';
import { pass, problemOf, rig, sensor, settle } from './testing/rig';

describe('going online', () => {
  it('asks twice for its MAC ID, a second apart, before it sends anything else', async () => {
    const { wire, node } = rig();
    const reading = node.request(0x0e, sensor(0x96));
    await pass(1000);
    expect(wire).toEqual([expect.stringMatching(/^457 00 FF FF( ..){4}$/)]);
    await pass(1000);
    expect(wire).toEqual([wire[0], wire[0]]);
    expect((await settle(reading)).status).toBe(0);
  });

  it('stays offline where its MAC ID is taken, and names the holder', async () => {
    const { wire, master } = rig({ macId: 3 });
    const problem = await problemOf(master.node(5).request(0x0e, sensor(0x96)));
    expect(problem).toMatchObject({
      kind: 'refused',
      code: 'duplicate-mac-id',
      cause: expect.stringContaining('vendor 57'),
    });
    expect(wire.map((line) => line.slice(0, 6))).toEqual(['41F 00', '41F 80']);
  });

  it('defends its MAC ID against a newcomer', async () => {
    const { cable, read } = rig();
    await read(0x96);
    const newcomer = new PfEncoder({ cable, macId: 0x0a });
    await settle(newcomer.powerOn());
    expect(newcomer.online).toBe(false);
    expect(await read(0x93)).toBe('0020');
  });

  it('leaves the bus when a node that is online turns out to have its MAC ID', async () => {
    const { cable, node, read } = rig();
    await read(0x96);
    cable.attach(125).send({ id: 0x457, data: fromHex('80010001000000') });
    await pass(100);
    expect(node.via).toBeUndefined();
    new PfEncoder({ cable, macId: 0x0a }).start();
    expect(await problemOf(node.request(0x0e, sensor(0x96)))).toMatchObject({ code: 'duplicate-mac-id' });
  });

  it('refuses to ask itself', async () => {
    expect(await problemOf(rig().master.node(0x0a).request(0x0e, sensor(0x96)))).toMatchObject({
      code: 'own-mac-id',
    });
  });
});

describe('silence', () => {
  it('at a wrong baud rate points to the rate, the power and the termination', async () => {
    const problem = await problemOf(rig({ kbits: 500 }).node.request(0x0e, sensor(0x96)));
    expect(problem).toMatchObject({ kind: 'no-answer', code: 'not-sent' });
    expect(problemText(problem!)).toMatch(
      /Node 3 does not answer at 500 kbit.*baud rate.*power.*termination/,
    );
  });

  it('on a bus where others answer points to the one node', async () => {
    const { master, read } = rig();
    await read(0x96);
    expect((await problemOf(master.node(4).request(0x0e, sensor(0x96))))?.cause).toContain('the node is off');
  });
});

it('tells of an adapter that is unplugged in a write, and is back once it is plugged in', async () => {
  const { node, ports, plug, once, read } = rig();
  await read(0x96);
  once('41B 0A 90', () => (ports.unplug('COM3'), []));
  expect(await problemOf(node.request(0x10, sensor(0x93), fromHex('0008')))).toMatchObject({
    code: 'adapter-unplugged',
  });
  expect(await problemOf(node.request(0x0e, sensor(0x93)))).toMatchObject({ code: 'not-sent' });
  plug();
  expect(await read(0x93)).toBe('0008');
});

it('releases its nodes and the port when it closes', async () => {
  const { master, node, encoder, wire, ports, read } = rig();
  await read(0x96);
  await settle(master.close());
  expect(wire.slice(-2)).toEqual(['41E 0A 4C 03 01 01', '41B 0A CC']);
  expect(encoder.set.choice).toBe(0);
  expect(await problemOf(node.request(0x0e, sensor(0x96)))).toMatchObject({ code: 'not-sent' });
  await expect(ports.open('COM3')).resolves.toBeDefined();
});

it('frees the port when it closes during the check', async () => {
  const { master, ports } = rig();
  const problem = problemOf(master.goOnline());
  await settle(master.close());
  expect(await problem).toMatchObject({ code: 'offline' });
  await expect(ports.open('COM3')).resolves.toBeDefined();
});

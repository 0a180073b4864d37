import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { ExplicitTransport } from './transport';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Two ends. `delays` says when the nth frame on the wire arrives: never, once or several times. */
function pair(delays: (nth: number) => number[] = () => [1]) {
  const wire: string[] = [];
  const received: string[] = [];
  const carry = (to: () => ExplicitTransport) => (data: Uint8Array) => {
    for (const ms of delays(wire.push(toHex(data, ' ')) - 1)) setTimeout(() => to().receive(data), ms);
  };
  const near: ExplicitTransport = new ExplicitTransport(
    0x0a,
    carry(() => far),
  );
  const far: ExplicitTransport = new ExplicitTransport(
    0x0a,
    carry(() => near),
  );
  far.received.listen(({ body }) => received.push(toHex(body)));
  const send = async (hex: string) => {
    const delivery = near.send({ xid: false, body: fromHex(hex) });
    await vi.runAllTimersAsync();
    return delivery;
  };
  return { wire, received, send, far };
}

const RANGE = '1066019400008000';

it('sends up to 7 bytes in one frame', async () => {
  const { wire, send } = pair();
  await send('10050109000000');
  expect(wire).toEqual(['0a 10 05 01 09 00 00 00']);
});

it("fragments as in the manual's section 7.2.3", async () => {
  const { wire, received, send } = pair();
  expect(await send(RANGE)).toBe('sent');
  expect(wire).toEqual(['8a 00 10 66 01 94 00 00', '8a c0 00', '8a 81 80 00', '8a c1 00']);
  expect(received).toEqual([RANGE]);
});

it.each([0, 1, 2, 3])('delivers once when frame %i is lost', async (lost) => {
  const { received, send } = pair((nth) => (nth === lost ? [] : [1]));
  expect(await send(RANGE)).toBe('sent');
  expect(received).toEqual([RANGE]);
});

it('delivers once when every frame comes twice', async () => {
  const { received, send } = pair(() => [1, 1]);
  await send(RANGE);
  expect(received).toEqual([RANGE]);
});

it('gives up after the second try, and knows that the message is incomplete', async () => {
  const { wire, send } = pair(() => []);
  expect(await send(RANGE)).toBe('incomplete');
  expect(wire).toHaveLength(2);
});

it('does not call a message incomplete whose last acknowledgements alone were lost', async () => {
  const { received, send } = pair((nth) => (nth === 3 || nth === 5 ? [] : [1]));
  expect(await send(RANGE)).toBe('sent');
  expect(received).toEqual([RANGE]);
});

it('counts past 63 fragments, and refuses a message without end', async () => {
  const { received, send } = pair();
  expect(await send('ab'.repeat(500))).toBe('sent');
  expect(await send('cd'.repeat(5000))).toBe('too-long');
  expect(received).toEqual(['ab'.repeat(500)]);
});

it('drops a message with a gap, and takes a first fragment that is also the last', () => {
  const { far, received } = pair();
  for (const hex of ['8a00010203040506', '8a820d0e', '8a41070809000b0c', '8a820d0e', '8a3f8e01'])
    far.receive(fromHex(hex));
  expect(received).toEqual(['8e01']);
});

it('delivers the right bytes or none, however frames are lost, repeated and overtaken', async () => {
  const fates = fc.array(fc.array(fc.nat(1500), { maxLength: 2 }), { maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 8, maxLength: 40 }), fates, async (body, delays) => {
      const { received, send } = pair((nth) => delays[nth] ?? [1]);
      const delivery = await send(toHex(body));
      expect(received.filter((hex) => hex !== toHex(body))).toEqual([]);
      if (delivery === 'incomplete') expect(received).toEqual([]);
    }),
  );
});

it('fuzz: takes any frames, and then a sound message', () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 8 })), (frames) => {
      const { far, received } = pair(() => []);
      for (const data of [...frames, fromHex('8a00106601940000'), fromHex('8a818000')]) far.receive(data);
      expect(received.at(-1)).toBe(RANGE);
    }),
  );
});

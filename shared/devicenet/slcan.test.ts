import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromHex } from '../bytes';
import { encodeLine, frameLine, LineSplitter, parseFrameLine } from './slcan';

const ascii = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const anyFrame = fc.record({ id: fc.nat(0x7ff), data: fc.uint8Array({ maxLength: 8 }) });

it('writes frames as adapters expect them', () => {
  expect(encodeLine(frameLine({ id: 0x41e, data: fromHex('0a4b0301030a') }))).toEqual(
    ascii('t41E60A4B0301030A\r'),
  );
  expect(frameLine({ id: 0x1d, data: fromHex('') })).toBe('t01D0');
});

it.each(['t41B20A90', 't41b20a90', 't41B20A90EA5F'])('reads %s', (line) => {
  expect(parseFrameLine(line)).toEqual({ id: 0x41b, data: fromHex('0a90') });
});

it.each([
  '',
  'z',
  'V1013',
  'T0000041B20A90',
  'r41B0',
  't41B20A9',
  't41B20A9000',
  't41B9',
  't81B0',
  't41B1GG',
])('takes %j for no frame', (line) => expect(parseFrameLine(line)).toBeUndefined());

it('tells bells, acknowledgements and frames apart, with either line end', () => {
  expect(new LineSplitter().push(ascii('\x07\rz\rt3C30\r\nt41B'))).toEqual(['\x07', '', 'z', 't3C30']);
});

it('gives the same frames wherever the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(anyFrame), fc.nat(), (frames, cut) => {
      const stream = ascii(frames.map((frame) => `${frameLine(frame)}\r`).join(''));
      const at = cut % (stream.length + 1);
      const splitter = new LineSplitter();
      const lines = [...splitter.push(stream.subarray(0, at)), ...splitter.push(stream.subarray(at))];
      expect(lines.map(parseFrameLine)).toEqual(frames);
    }),
  );
});

it('fuzz: is back in step one line after any noise, and hoards none of it', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 500, size: 'max' }), (noise) => {
      const splitter = new LineSplitter();
      const lines = [...splitter.push(noise), ...splitter.push(ascii('\rt41B20A90\r'))];
      expect(lines.every((line) => line.length <= 64)).toBe(true);
      expect(lines.map(parseFrameLine).at(-1)).toEqual({ id: 0x41b, data: fromHex('0a90') });
    }),
  );
});

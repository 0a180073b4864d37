import { describe, expect, it } from 'vitest';
import { parseMac } from './mac';

describe('parseMac', () => {
  it.each([
    '00:0e:cf:03:10:27',
    ' 00-0E-CF-03-10-27 ',
    '000e.cf03.1027',
    '000ECF031027',
    '0x000ECF031027',
    '00 0E CF 03 10 27',
    '0:e:cf:3:10:27',
    '000ECF-031027',
    '00–0E–CF–03–10–27',
  ])('reads %s', (text) => {
    expect(parseMac(text)).toBe('00:0E:CF:03:10:27');
  });

  it.each([
    '',
    '00:0E:CF:03:10',
    '00:0E:CF:03:10:2G',
    '0:00E:CF:03:10:27',
    '00:0E:CF:03:10:',
    '1,23457E+11',
    'FF:FF:FF:FF:FF:FF',
    '01:00:5E:00:00:01',
    '000000000000',
  ])('refuses "%s"', (text) => {
    expect(() => parseMac(text)).toThrow('MAC address');
  });
});

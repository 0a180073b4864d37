import { ByteReader, ByteWriter } from '../bytes';
import { ClassId } from './codes';
import type { CipPath } from './path';

/** The Ethernet Link object. */
export const LinkAttribute = {
  Speed: 1,
  Flags: 2,
  Mac: 3,
  InterfaceCounters: 4,
  MediaCounters: 5,
  Control: 6,
  Type: 7,
  State: 8,
  Label: 10,
} as const;

export function linkPath(instance: number, attribute: number): CipPath {
  return { classId: ClassId.EthernetLink, instance, attribute };
}

const NEGOTIATION = ['in progress', 'failed', 'speed only', 'negotiated', 'forced'] as const;

export interface LinkFlags {
  link: boolean;
  fullDuplex: boolean;
  negotiation: (typeof NEGOTIATION)[number] | 'unknown';
  needsReset: boolean;
  hardwareFault: boolean;
}

export function decodeLinkFlags(data: Uint8Array): LinkFlags {
  const flags = new ByteReader(data).u8();
  return {
    link: (flags & 0x01) !== 0,
    fullDuplex: (flags & 0x02) !== 0,
    negotiation: NEGOTIATION[(flags >> 2) & 7] ?? 'unknown',
    needsReset: (flags & 0x20) !== 0,
    hardwareFault: (flags & 0x40) !== 0,
  };
}

/** Mbit/s. It is a UINT in the OCD and a UDINT in other devices. */
export function decodeLinkSpeed(data: Uint8Array): number {
  const reader = new ByteReader(data);
  return data.length === 2 ? reader.u16() : reader.u32();
}

export type LinkControl = { negotiate: true } | { negotiate: false; speed: number; fullDuplex: boolean };

export function encodeLinkControl(control: LinkControl): Uint8Array {
  const writer = new ByteWriter();
  return (
    control.negotiate ? writer.u16(1).u16(0) : writer.u16(control.fullDuplex ? 2 : 0).u16(control.speed)
  ).finish();
}

export function decodeLinkControl(data: Uint8Array): LinkControl {
  const reader = new ByteReader(data);
  const bits = reader.u16();
  return bits & 1
    ? { negotiate: true }
    : { negotiate: false, speed: reader.u16(), fullDuplex: (bits & 2) !== 0 };
}

import { ByteReader, ByteWriter } from '../bytes';
import { ipToNumber, numberToIp } from '../ipv4';
import { ClassId } from './codes';
import type { CipPath } from './path';

/** The TCP/IP Interface object. The numbers are those of the OCD manual's table, not of its headings. */
export const TcpIpAttribute = {
  Status: 1,
  Capability: 2,
  Control: 3,
  PhysicalLink: 4,
  Configuration: 5,
  HostName: 6,
  SelectAcd: 10,
  LastConflict: 11,
} as const;

export const TcpIpStatus = { ConfigurationPending: 0x20, AddressConflict: 0x40 } as const;
export const TcpIpCapability = {
  Bootp: 0x01,
  Dhcp: 0x04,
  Settable: 0x10,
  Switches: 0x20,
  NeedsReset: 0x40,
  Acd: 0x80,
} as const;

/** How a device gets its address. The index is the value in bits 0-3 of the control attribute. */
export const ADDRESS_MODES = ['static', 'bootp', 'dhcp'] as const;
export type AddressMode = (typeof ADDRESS_MODES)[number];

export function tcpIpPath(attribute: number): CipPath {
  return { classId: ClassId.TcpIp, instance: 1, attribute };
}

export interface InterfaceConfiguration {
  address: string;
  mask: string;
  gateway: string;
  dns1: string;
  dns2: string;
  domain: string;
}

/** A STRING that is padded to an even length, as the host name and the domain are. */
export function encodePaddedString(text: string): Uint8Array {
  return new ByteWriter().u16(text.length).text(text).padToWord().finish();
}

/** Addresses travel little-endian here: 192.168.0.253 is `FD 00 A8 C0`. */
export function encodeInterfaceConfiguration(configuration: InterfaceConfiguration): Uint8Array {
  const { address, mask, gateway, dns1, dns2, domain } = configuration;
  const writer = new ByteWriter();
  for (const ip of [address, mask, gateway, dns1, dns2]) writer.u32(ipToNumber(ip));
  return writer.bytes(encodePaddedString(domain)).finish();
}

export function decodeInterfaceConfiguration(data: Uint8Array): InterfaceConfiguration {
  const reader = new ByteReader(data);
  const ip = (): string => numberToIp(reader.u32());
  return {
    address: ip(),
    mask: ip(),
    gateway: ip(),
    dns1: ip(),
    dns2: ip(),
    domain: reader.text(reader.u16()),
  };
}

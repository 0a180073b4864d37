import type { LinkControl, LinkFlags } from '../cip/ethernet-link';
import type { AddressMode, InterfaceConfiguration } from '../cip/tcpip';

/** One instance of the Ethernet Link object. What the device does not answer is absent. */
export interface PortInfo extends LinkFlags {
  instance: number;
  label: string;
  internal: boolean;
  mac?: string;
  /** Mbit/s. */
  speed?: number;
  control?: LinkControl;
  /** By name, in the order of the specification. */
  counters: Record<string, number>;
}

/** The TCP/IP Interface object, as far as a change to it needs it. */
export interface IpInfo {
  configuration: InterfaceConfiguration;
  /** Absent for a mode that we do not know, such as address switches. */
  mode?: AddressMode;
  /** The whole control attribute, whose other bits a write must keep. */
  control: number;
  /** The bits of `TcpIpCapability`. */
  capability: number;
  hostName?: string;
  /** The address comes from switches on the device. */
  fromSwitches: boolean;
  /** A written address waits for a restart. */
  pending: boolean;
  /** Present where the device has Address Conflict Detection. */
  conflict?: { detecting: boolean; detected: boolean; lastMac?: string };
  /** Attributes 5 and 6 in hex, exactly as they were read. */
  raw: { configuration: string; hostName?: string };
}

export interface RingInfo {
  topology: 'linear' | 'ring';
  status: string;
  healthy: boolean;
  supervisor?: string;
}

export interface NetworkInfo extends IpInfo {
  ports: PortInfo[];
  ring?: RingInfo;
}

export const MODE_TEXT: Readonly<Record<AddressMode, string>> = {
  static: 'Static',
  bootp: 'BOOTP',
  dhcp: 'DHCP',
};

export function linkControlText(control: LinkControl): string {
  return control.negotiate
    ? 'Auto-negotiate'
    : `${control.speed} Mbit/s, ${control.fullDuplex ? 'full' : 'half'} duplex`;
}

/** Attribute 4. */
export const INTERFACE_COUNTERS = [
  'Octets in',
  'Unicast packets in',
  'Other packets in',
  'Discards in',
  'Errors in',
  'Unknown protocols in',
  'Octets out',
  'Unicast packets out',
  'Other packets out',
  'Discards out',
  'Errors out',
] as const;

/** Attribute 5. */
export const MEDIA_COUNTERS = [
  'Alignment errors',
  'FCS errors',
  'Single collisions',
  'Multiple collisions',
  'SQE test errors',
  'Deferred transmissions',
  'Late collisions',
  'Excessive collisions',
  'MAC transmit errors',
  'Carrier sense errors',
  'Frames too long',
  'MAC receive errors',
] as const;

export function countsErrors(counter: string): boolean {
  return !/octets|packets|unknown/i.test(counter);
}

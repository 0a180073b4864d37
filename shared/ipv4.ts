import { invalid } from './problem';

export const ANY_ADDRESS = '0.0.0.0';
export const BROADCAST_ADDRESS = '255.255.255.255';
export const LOOPBACK_MASK = '255.0.0.0';

export interface SocketAddress {
  address: string;
  port: number;
}

/** Four decimal numbers 0-255. A leading zero is decimal, as PLC tools print it (192.168.000.155). */
export function isIp(text: string): boolean {
  return /^\d{1,3}(\.\d{1,3}){3}$/.test(text) && text.split('.').every((part) => Number(part) <= 255);
}

export function ipToNumber(text: string): number {
  if (!isIp(text)) {
    throw invalid('bad-address', `"${text}" is not an IP address.`, {
      remedy: 'Write four numbers from 0 to 255 with dots between them.',
    });
  }
  return text.split('.').reduce((value, part) => value * 256 + Number(part), 0);
}

export function numberToIp(value: number): string {
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

/** Drops leading zeros, which the operating system would read as octal. */
export function normaliseIp(text: string): string {
  return numberToIp(ipToNumber(text.trim()));
}

export function networkAddress(address: string, mask: string): string {
  return numberToIp(ipToNumber(address) & ipToNumber(mask));
}

export function subnetBroadcast(address: string, mask: string): string {
  return numberToIp(ipToNumber(address) | ~ipToNumber(mask));
}

export function sameSubnet(a: string, b: string, mask: string): boolean {
  return networkAddress(a, mask) === networkAddress(b, mask);
}

export function isMulticast(address: string): boolean {
  return ipToNumber(address) >>> 28 === 0xe;
}

export function isLoopback(address: string): boolean {
  return ipToNumber(address) >>> 24 === 127;
}

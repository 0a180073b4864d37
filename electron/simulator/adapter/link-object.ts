import { ByteReader, ByteWriter, fromHex } from '@shared/bytes';
import { Status } from '@shared/cip/codes';
import {
  attributeObject,
  classAttributes,
  constant,
  integer,
  Refusal,
  requireSize,
  requireValue,
  type Attributes,
  type CipObject,
} from '../objects';
import type { Firmware, Port } from './firmware';
import type { Traffic, Wiring } from './wiring';

const Control = { AutoNegotiate: 1, FullDuplex: 2 } as const;
const Negotiation = { InProgress: 0, Succeeded: 3, Forced: 4 } as const;
const InterfaceType = { Internal: 1, TwistedPair: 2 } as const;
const NO_TRAFFIC: Traffic = { packets: 0, octets: 0 };
const MEDIA_COUNTERS = 12;
const CARRIER_SENSE_ERRORS = 9;

export type Ring = 'none' | 'closed' | 'broken';

/** What the link objects report of the world outside. */
export interface Cabling {
  mac: string;
  wiring: Wiring;
  /** How often the cable was pulled. */
  linkLosses: number;
  ring: Ring;
}

function counters(values: number[]): Uint8Array {
  return values.reduce((writer, value) => writer.u32(value), new ByteWriter()).finish();
}

function counterAttributes(cabling: Cabling, carriesTraffic: boolean): Attributes {
  const { received, sent } = carriesTraffic ? cabling.wiring : { received: NO_TRAFFIC, sent: NO_TRAFFIC };
  const media = (index: number): number =>
    carriesTraffic && index === CARRIER_SENSE_ERRORS ? cabling.linkLosses : 0;
  return {
    4: {
      get: () =>
        counters([received.octets, received.packets, 0, 0, 0, 0, sent.octets, sent.packets, 0, 0, 0]),
    },
    5: { get: () => counters(Array.from({ length: MEDIA_COUNTERS }, (_, index) => media(index))) },
  };
}

function portAttributes(
  { label, internal, speedType = 'UDINT' }: Port,
  mac: Uint8Array,
  linked: () => boolean,
): Attributes {
  let control: number = Control.AutoNegotiate;
  let forcedSpeed = 0;
  const automatic = (): boolean => (control & Control.AutoNegotiate) !== 0;
  const flags = (): number => {
    const negotiated = linked() ? Negotiation.Succeeded : Negotiation.InProgress;
    const fullDuplex = automatic() ? linked() : (control & Control.FullDuplex) !== 0;
    return (
      Number(linked()) | (Number(fullDuplex) << 1) | ((automatic() ? negotiated : Negotiation.Forced) << 2)
    );
  };
  const force = (data: Uint8Array): void => {
    const reader = new ByteReader(requireSize(data, 4));
    const [bits, speed] = [reader.u16(), reader.u16()];
    requireValue(bits <= 3);
    if (!(bits & Control.AutoNegotiate)) requireValue(speed === 10 || speed === 100);
    else if (bits !== Control.AutoNegotiate || speed !== 0) throw new Refusal(Status.ObjectStateConflict);
    [control, forcedSpeed] = [bits, speed];
  };
  return {
    1: integer(speedType, () => (linked() ? forcedSpeed || 100 : 0)),
    2: integer('DWORD', flags),
    3: { get: () => mac },
    6: {
      get: () => new ByteWriter().u16(control).u16(forcedSpeed).finish(),
      set: internal ? undefined : force,
    },
    7: constant('USINT', internal ? InterfaceType.Internal : InterfaceType.TwistedPair),
    8: integer('USINT', () => Number(linked())),
    10: constant('SHORT_STRING', label),
  };
}

/** Class 0xF6. The cable is in the first outer port; the second has one only in a ring. */
export function linkObject(
  { ports = [{ label: 'Port 1' }], diagnostics }: Firmware,
  cabling: Cabling,
): CipObject {
  const instances: Record<number, Attributes> = { 0: classAttributes(3, ports.length) };
  const cabled = ports.findIndex(({ internal }) => !internal);
  ports.forEach((port, index) => {
    // With an inner port, each outer one has a MAC of its own (OCD manual, glossary).
    const mac = fromHex(cabling.mac).map((byte, i) => (i === 5 && cabled > 0 ? byte + index : byte));
    const attributes = portAttributes(port, mac, () => index <= cabled || cabling.ring === 'closed');
    instances[index + 1] = {
      ...attributes,
      ...(diagnostics && counterAttributes(cabling, index === cabled)),
    };
  });
  return attributeObject(instances);
}

/** Class 0x47, as a ring node that is no supervisor. */
export function ringObject(cabling: Cabling): CipObject {
  const BEACON_BASED = 2;
  return attributeObject({
    0: classAttributes(3),
    1: {
      1: integer('USINT', () => Number(cabling.ring !== 'none')),
      2: integer('USINT', () => Number(cabling.ring === 'broken')),
      10: { get: () => new Uint8Array(10) },
      12: constant('DWORD', BEACON_BASED),
    },
  });
}

import { ByteReader, ByteWriter, fromHex } from '@shared/bytes';
import { Status } from '@shared/cip/codes';
import {
  ADDRESS_MODES,
  decodeInterfaceConfiguration,
  encodeInterfaceConfiguration,
  encodePaddedString,
  TcpIpCapability,
  TcpIpStatus,
  type AddressMode,
  type InterfaceConfiguration,
} from '@shared/cip/tcpip';
import { ANY_ADDRESS, ipToNumber, isLoopback } from '@shared/ipv4';
import {
  attributeObject,
  classAttributes,
  constant,
  integer,
  Refusal,
  requireValue,
  type Attributes,
  type CipObject,
} from '../objects';
import type { Firmware } from './firmware';

export const NO_IP: InterfaceConfiguration = {
  address: ANY_ADDRESS,
  mask: ANY_ADDRESS,
  gateway: ANY_ADDRESS,
  dns1: ANY_ADDRESS,
  dns2: ANY_ADDRESS,
  domain: '',
};

const CONFIGURED = 1;
const DOMAIN_OFFSET = 20;
const LONGEST_DOMAIN = 48;
const LONGEST_HOST_NAME = 64;
const FIRST_CLASS_D = ipToNumber('224.0.0.0');
const ARP_PDU_SIZE = 28;
const ACD_ONGOING_DETECTION = 2;

/** The last field of an attribute, which the pad byte must follow (OCD manual 2.3.6). */
function readPaddedString(reader: ByteReader, longest: number): string {
  const text = reader.text(reader.u16());
  reader.bytes(text.length % 2);
  if (reader.remaining > 0) throw new Refusal(Status.TooMuchData);
  requireValue(text.length <= longest);
  return text;
}

/** Class A to C without loopback (OCD manual 2.3.5), and a mask without holes. */
export function isUsable({ address, mask }: Pick<InterfaceConfiguration, 'address' | 'mask'>): boolean {
  const hostBits = ~ipToNumber(mask) >>> 0;
  const inRange = address !== ANY_ADDRESS && !isLoopback(address) && ipToNumber(address) < FIRST_CLASS_D;
  return inRange && (hostBits & (hostBits + 1)) === 0;
}

export interface TcpIpHost {
  /** Takes `stored` as the address, once the reply has left. */
  readdress(): void;
  rivalFor(address: string): string | undefined;
}

/** The state behind class 0xF5. */
export class TcpIp {
  /** What the device uses now. */
  active = NO_IP;
  hostName = '';
  private detectsConflicts = 1n;
  private lastRival: string | undefined;

  constructor(
    private readonly firmware: Firmware,
    private readonly host: TcpIpHost,
    /** How it gets its address at the next start. */
    public mode: AddressMode,
    /** What it starts with when it is static. */
    public stored: InterfaceConfiguration,
  ) {}

  /** What it reports: a static address that waits for a restart already shows. */
  get configured(): InterfaceConfiguration {
    return this.mode === 'static' ? this.stored : this.active;
  }

  store(settings: InterfaceConfiguration): void {
    this.stored = settings;
    if (!this.moves(settings)) this.active = settings;
    else if (!this.firmware.addressNeedsRestart) this.host.readdress();
  }

  /** To become static keeps the present address, which is what "Disable BOOTP/DHCP" relies on. */
  setMode(mode: AddressMode): void {
    if (mode === 'static' && this.mode !== 'static') this.stored = this.active;
    this.mode = mode;
  }

  object(): CipObject {
    const { diagnostics, addressNeedsRestart } = this.firmware;
    const optional =
      (diagnostics ? TcpIpCapability.Acd : 0) | (addressNeedsRestart ? TcpIpCapability.NeedsReset : 0);
    const attributes: Attributes = {
      1: integer('DWORD', () => this.status()),
      2: constant(
        'DWORD',
        TcpIpCapability.Bootp | TcpIpCapability.Dhcp | TcpIpCapability.Settable | optional,
      ),
      3: integer(
        'DWORD',
        () => ADDRESS_MODES.indexOf(this.mode),
        (value) => {
          const mode = ADDRESS_MODES[Number(value)];
          if (!mode) throw new Refusal(Status.InvalidAttributeValue);
          this.setMode(mode);
        },
      ),
      4: { get: () => fromHex('0200 20f6 2401') },
      5: {
        get: () => encodeInterfaceConfiguration(this.configured),
        set: (data) => this.configure(data),
      },
      6: {
        get: () => encodePaddedString(this.hostName),
        set: (data) => void (this.hostName = readPaddedString(new ByteReader(data), LONGEST_HOST_NAME)),
      },
    };
    return attributeObject({
      0: classAttributes(diagnostics ? 4 : 1),
      1: diagnostics ? { ...attributes, ...this.conflictAttributes() } : attributes,
    });
  }

  private status(): number {
    const pending =
      this.mode === 'static' && this.stored !== this.active ? TcpIpStatus.ConfigurationPending : 0;
    return CONFIGURED | pending | (this.probe() ? TcpIpStatus.AddressConflict : 0);
  }

  private configure(data: Uint8Array): void {
    if (this.mode !== 'static') throw new Refusal(Status.ObjectStateConflict);
    const settings = decodeInterfaceConfiguration(data);
    readPaddedString(new ByteReader(data.subarray(DOMAIN_OFFSET)), LONGEST_DOMAIN);
    requireValue(!this.moves(settings) || isUsable(settings));
    this.store(settings);
  }

  private moves({ address, mask }: InterfaceConfiguration): boolean {
    return address !== this.active.address || mask !== this.active.mask;
  }

  /** The MAC of the last device that was found with our address. */
  private probe(): string | undefined {
    if (!this.firmware.diagnostics || !this.detectsConflicts) return undefined;
    return (this.lastRival = this.host.rivalFor(this.active.address) ?? this.lastRival);
  }

  private conflictAttributes(): Attributes {
    const lastConflict = (): Uint8Array => {
      const rival = this.probe();
      const writer = new ByteWriter().u8(rival ? ACD_ONGOING_DETECTION : 0);
      return writer
        .bytes(rival ? fromHex(rival) : new Uint8Array(6))
        .zeros(ARP_PDU_SIZE)
        .finish();
    };
    const select = (value: bigint): void => {
      requireValue(value <= 1n);
      this.detectsConflicts = value;
    };
    return {
      10: integer('BOOL', () => this.detectsConflicts, select),
      11: { get: lastConflict, set: () => (this.lastRival = undefined) },
    };
  }
}

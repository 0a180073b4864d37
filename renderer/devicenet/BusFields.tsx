import { RefreshCw } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Output } from '@shared/api';
import type { SiteId } from '@shared/contract/request';
import { attemptAsync, type Result } from '@shared/problem';
import { call } from '../bridge';
import { Field, IconButton, Notice, ProblemNotice, Select, TextInput } from '../components';
import { KBITS_OPTIONS, kbitsOf, type BusForm } from './bus-form';

interface FieldsProps {
  siteId: SiteId;
  form: BusForm;
  edit: (change: Partial<BusForm>) => void;
}

export function AdapterFields({ siteId, form, edit }: FieldsProps): ReactNode {
  const [listing, setListing] = useState<Result<Output<'devicenet.ports'>>>();
  const look = (): void => void attemptAsync(() => call('devicenet.ports', { siteId })).then(setListing);
  useEffect(look, [siteId]);
  const ports = listing?.ok ? listing.value : [];
  const found =
    ports.length > 0 ? `Found: ${ports.map(({ label }) => label).join(', ')}` : 'No serial port was found.';
  return (
    <>
      <div className="row end">
        <Field label="Serial port" className="grow">
          <TextInput
            value={form.serialPort}
            onChange={(serialPort) => edit({ serialPort })}
            list="serial-ports"
            placeholder={ports[0]?.path ?? 'COM3 or /dev/ttyACM0'}
            maxLength={300}
          />
        </Field>
        <IconButton icon={RefreshCw} label="Look for ports again" onClick={look} />
        <Field label="Baud rate">
          <Select
            value={String(form.kbits)}
            options={KBITS_OPTIONS}
            onChange={(text) => edit({ kbits: kbitsOf(text) })}
          />
        </Field>
        <Field label="Our MAC ID" className="bus-number">
          <TextInput value={form.ourMacId} onChange={(ourMacId) => edit({ ourMacId })} inputMode="numeric" />
        </Field>
      </div>
      <datalist id="serial-ports">
        {ports.map(({ path, label }) => (
          <option key={path} value={path} label={label} />
        ))}
      </datalist>
      {listing?.ok === false ? (
        <ProblemNotice problem={listing.problem} />
      ) : (
        <p className="small muted">{found}</p>
      )}
      <Notice>
        It takes an slcan adapter, such as a CANable or a Lawicel CANUSB. Be sure of the baud rate: a wrong
        one disturbs a running bus.
      </Notice>
    </>
  );
}

export function BridgeFields({ form, edit }: Omit<FieldsProps, 'siteId'>): ReactNode {
  const free = form.way === 'route';
  return (
    <>
      <div className="row end">
        <Field label="Bridge's IP address" className="grow">
          <TextInput value={form.host} onChange={(host) => edit({ host })} maxLength={300} />
        </Field>
        {free ? (
          <Field label="Route" className="grow">
            <TextInput
              value={form.route}
              onChange={(route) => edit({ route })}
              placeholder="1,3,2"
              maxLength={300}
            />
          </Field>
        ) : (
          <>
            <Field label="Slot" className="bus-number">
              <TextInput value={form.slot} onChange={(slot) => edit({ slot })} inputMode="numeric" />
            </Field>
            <Field label="Node" className="bus-number">
              <TextInput
                value={form.node}
                onChange={(node) => edit({ node })}
                inputMode="numeric"
                placeholder="all"
              />
            </Field>
          </>
        )}
      </div>
      <p className="small muted">
        {free
          ? "Pairs of a port and a slot or address, then the bridge's DeviceNet port, such as 1,3,2. Add a MAC ID to ask that node alone: 1,3,2,5."
          : "The address of the rack's Ethernet module, and the slot of its scanner, such as a 1756-DNB."}
      </p>
    </>
  );
}

import { Factory, X } from 'lucide-react';
import { Popover as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import type { PlantAction, PlantDevice } from '@shared/contract/plant';
import { grouped } from '@shared/numbers';
import { call } from '../bridge';
import { Badge, Button, IconButton, Popover, report, Select } from '../components';
import { usePolled } from '../components/use-polled';
import { useDevices } from '../devices/store';
import { useNavigation } from '../frame/navigation';
import './plant.css';
import { PlantControls } from './PlantControls';

const loadDevices = (): Promise<PlantDevice[]> => call('plant.devices');

function placeText({ name, address, powered, plugged, fault }: PlantDevice): string {
  const marks = [!powered && 'no power', !plugged && 'unplugged', fault !== 'none' && `${fault} fault`];
  return [name, address, ...marks].filter(Boolean).join(' · ');
}

function Plant(): ReactNode {
  const { value: devices = [], refresh } = usePolled(loadDevices, 200);
  const deviceId = useNavigation((state) => state.deviceId);
  const shownSerial = useDevices(({ views }) => views[deviceId ?? '']?.identity.serial);
  // It follows the device on screen, until the user picks another here.
  const [picked, setPicked] = useState<{ id: string; beside?: string }>();
  const pickedId = picked?.beside === deviceId ? picked?.id : undefined;
  const device =
    devices.find(({ id }) => id === pickedId) ??
    devices.find(({ serial }) => serial === shownSerial) ??
    devices[0];
  if (!device) return null;

  const pick = (id: string): void => setPicked({ id, beside: deviceId });
  const act = (action: PlantAction): void => {
    pick(device.id);
    call('plant.control', { id: device.id, action }).then(refresh, report);
  };
  return (
    <div className="stack plant">
      <div className="row">
        <h2 className="grow">At the machine</h2>
        <Badge tone="simulated">Simulated</Badge>
        <Radix.Close asChild>
          <IconButton icon={X} label="Close the controls" compact />
        </Radix.Close>
      </div>
      <div className="stack tight">
        <Select
          aria-label="Place in the machine"
          value={device.id}
          options={devices.map((each) => ({ value: each.id, label: placeText(each) }))}
          onChange={pick}
        />
        <p className="small muted">{[device.description, device.mac].filter(Boolean).join(' · ')}</p>
        {device.shaft && (
          <p className="small muted number">
            In truth at {grouped(device.shaft.position)} steps, {Math.round(device.shaft.rpm) || 0} rpm
          </p>
        )}
      </div>
      <PlantControls device={device} act={act} />
    </div>
  );
}

/** The controls of the demo plant, while it is open. */
export function PlantPanel(): ReactNode {
  const open = useDevices(({ segments }) => segments.some(({ siteId }) => siteId === 'demo'));
  if (!open) return null;
  return (
    <Popover
      label="Demo plant controls"
      width={284}
      pinned
      trigger={<Button icon={Factory}>Demo plant</Button>}
    >
      <Plant />
    </Popover>
  );
}

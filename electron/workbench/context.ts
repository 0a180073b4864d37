import type { Call, EventName, Events } from '@shared/api';
import type { DeviceNetBuses } from './devicenet/buses';
import type { Devices } from './devices/devices';
import type { Host } from './host';
import type { EdsLibrary } from './library/eds-library';
import type { Traffic } from './messages/traffic';
import type { Segments } from './networks/segments';
import type { Sites } from './networks/sites';
import type { Settings } from './settings';
import type { FileGrants } from './shell/file-grants';
import type { Journal } from './writes/journal';
import type { Writes } from './writes/writes';

export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;

/** What the features of the workbench share. */
export interface Context {
  /** The folder of the EDS library, the journal and the settings. */
  home: string;
  host: Host;
  files: FileGrants;
  settings: Settings;
  library: EdsLibrary;
  journal: Journal;
  traffic: Traffic;
  sites: Sites;
  buses: DeviceNetBuses;
  segments: Segments;
  devices: Devices;
  writes: Writes;
  emit: Emit;
  /** Makes a request of another feature. */
  call: Call;
  /** Registers work for the shutdown. It runs while the devices are still connected. */
  onClose: (work: () => Promise<void> | void) => void;
}

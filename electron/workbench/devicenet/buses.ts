import type { BusAddress, SlcanAddress } from '@shared/cip/address';
import type { Found } from '@shared/contract/networks';
import { refused } from '@shared/problem';
import type { Site } from '../../links/site';
import type { DeviceLink } from '../devices/link';

export class DeviceNetBuses {
  link(site: Site, address: SlcanAddress): Promise<DeviceLink> {
    return Promise.reject(refused('no-bus', `${address.serialPort} is not open at the ${site.id} site.`));
  }

  find(site: Site, bus: BusAddress): Promise<Found[]> {
    return Promise.reject(refused('no-bus', `${bus.serialPort} is not open at the ${site.id} site.`));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

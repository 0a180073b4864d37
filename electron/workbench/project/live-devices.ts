import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { addressText, parseAddress, type DeviceAddress } from '@shared/cip/address';
import { attemptAsync, Failure, invalid, noAnswer } from '@shared/problem';
import type { PlannedDevice, Project } from '@shared/project/project';
import { mechanics, userUnit, type Mechanics } from '@shared/project/scaling/mechanics';
import type { Context } from '../context';
import type { Device } from '../devices/device';
import { JsonFile } from '../json-file';
import { openAddresses } from '../networks/ethernet';
import type { OpenProject } from './open-project';

/** By `VENDOR:SERIAL`. */
const axesFormat = z.object({ version: z.literal(1), mechanics: z.record(z.string(), mechanics) });

const serialKey = ({ identity }: Device): string => `${identity.vendorId}:${identity.serial}`;

/** Ties planned devices to live ones, by their address. A live device shows its planned name and its unit. */
export class LiveDevices {
  private readonly axes: Promise<JsonFile<z.output<typeof axesFormat>>>;
  private remembered: Record<string, Mechanics> = {};
  private readonly plannedAt = new WeakMap<Project, Map<string, PlannedDevice>>();
  /** The listed devices by address, so that finding one does not take longer in a longer list. */
  private readonly listedAt = new Map<string, Set<Device>>();

  constructor(
    private readonly context: Context,
    private readonly open: OpenProject,
  ) {
    this.axes = JsonFile.open(join(context.home, 'axes.json'), axesFormat, { version: 1, mechanics: {} });
    void this.axes.then(({ value }) => {
      this.remembered = value.mechanics;
      this.labelAll();
    });
    open.changed.listen(() => this.labelAll());
    context.devices.added.listen((device) => this.follow(device));
    context.devices.removing.listen((device) => this.at(device.address).delete(device));
  }

  plannedFor(device: Device): PlannedDevice | undefined {
    const project = this.open.current;
    if (!project) return undefined;
    const index =
      this.plannedAt.get(project) ?? new Map(project.devices.map((planned) => [planned.address, planned]));
    this.plannedAt.set(project, index);
    return index.get(addressText(device.address));
  }

  mechanicsOf(device: Device): Mechanics | undefined {
    return this.plannedFor(device)?.mechanics ?? this.remembered[serialKey(device)];
  }

  async remember(device: Device, given: Mechanics): Promise<void> {
    const axes = await this.axes;
    this.remembered = { ...this.remembered, [serialKey(device)]: given };
    this.label(device);
    await axes.save({ version: 1, mechanics: this.remembered });
  }

  /** The device in the list at a planned address. A simulated one comes first, since a mistake there costs nothing. */
  listed({ address }: PlannedDevice): Device | undefined {
    const there = [...(this.listedAt.get(address) ?? [])].filter(({ state }) => state !== 'replaced');
    return there.find(({ site }) => site.id === 'demo') ?? there[0];
  }

  /** The device that answers at a planned address now. While the demo plant is open, a new one is sought only there. */
  async reach(planned: PlannedDevice): Promise<Device> {
    const { context } = this;
    if (!planned.address)
      throw invalid('no-address', `${planned.name} has no address yet.`, {
        remedy: 'Enter it under General.',
      });
    const address = parseAddress(planned.address);
    const listed = this.listed(planned);
    if (listed) {
      const confirmed = await attemptAsync(() => listed.confirm());
      if (confirmed.ok) return listed;
      if (confirmed.problem.code !== 'other-device') throw new Failure(confirmed.problem);
    }
    const site = listed?.site ?? context.sites.get(context.sites.demo ? 'demo' : 'real');
    const identity = await context.devices.identifyAt(site, address);
    const device = await context.devices.sight(
      site,
      listed?.segmentId ?? openAddresses(context, site),
      address,
      identity,
    );
    if (!device) throw noAnswer('nothing-found', `No device answered at ${planned.address}.`);
    return device;
  }

  private at(address: DeviceAddress): Set<Device> {
    const there = this.listedAt.get(addressText(address)) ?? new Set();
    this.listedAt.set(addressText(address), there);
    return there;
  }

  private follow(device: Device): void {
    let { address } = device;
    this.at(address).add(device);
    this.label(device);
    device.changed.listen(() => {
      if (device.address === address || !this.at(address).delete(device)) return;
      address = device.address;
      this.at(address).add(device);
      this.label(device);
    });
  }

  private labelAll(): void {
    for (const device of this.context.devices.all()) this.label(device);
  }

  private label(device: Device): void {
    const [name, unit] = [this.plannedFor(device)?.name, userUnit(this.mechanicsOf(device))];
    if (name !== device.notes.name || !isDeepStrictEqual(unit, device.notes.unit))
      device.note({ name, unit });
  }
}

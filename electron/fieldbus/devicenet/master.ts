import { CanId, MAC_IDS } from '@shared/devicenet/identifier';
import { attemptAsync, type Failure } from '@shared/problem';
import { Signal } from '@shared/timing';
import type { CanBus } from '../../links/can-bus';
import { leftTheBus } from './failures';
import { DeviceNetNode } from './node';
import { Station, type StationSettings } from './station';

/** This PC as the master of one bus. It joins the bus on demand, and again after it has lost it. */
export class DeviceNetMaster {
  /** The MAC ID of a node that has just been switched on, or that another one has claimed. */
  readonly arrivals = new Signal<number>();
  private readonly nodes = new Map<number, DeviceNetNode>();
  private joining: Promise<Station> | undefined;
  private station: Station | undefined;
  private closed = false;

  constructor(
    private readonly openBus: () => Promise<CanBus>,
    readonly settings: StationSettings,
  ) {}

  /** Opens the bus and runs the duplicate MAC ID check, unless that is done. */
  goOnline(): Promise<Station> {
    if (this.closed) return Promise.reject(leftTheBus());
    this.joining ??= this.join().catch((failure: Failure) => {
      this.joining = undefined;
      throw failure;
    });
    return this.joining;
  }

  node(macId: number): DeviceNetNode {
    const node = this.nodes.get(macId) ?? new DeviceNetNode(macId, () => this.goOnline());
    this.nodes.set(macId, node);
    return node;
  }

  /** Releases each node that it holds, and leaves the bus. */
  async close(): Promise<void> {
    this.closed = true;
    const held = [...this.nodes.values()].filter((node) => node.via);
    await Promise.all(held.map((node) => node.close()));
    await this.station?.close();
    await attemptAsync(() => this.joining);
  }

  private async join(): Promise<Station> {
    // The port is free only once the last station has let go of it.
    await this.station?.close();
    const station = (this.station = new Station(await this.openBus(), this.settings));
    if (this.closed) void station.close();
    try {
      await station.online;
    } catch (error) {
      await station.close();
      throw error;
    }
    for (const macId of MAC_IDS.filter((other) => other !== this.settings.macId)) {
      station.listen(CanId.duplicateMacCheck(macId), () => this.arrivals.emit(macId));
    }
    station.ended.listen(() => (this.joining = undefined));
    return station;
  }
}

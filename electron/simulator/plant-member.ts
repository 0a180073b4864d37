import type { PlantAction, PlantDevice } from '@shared/contract/plant';
import { ANY_ADDRESS } from '@shared/ipv4';
import type { CodeDisc } from './code-disc';
import type { SimulatedDevice } from './device';
import type { EncoderOptions, SimulatedEncoder } from './encoders/encoder';

export type Label = Pick<PlantDevice, 'id' | 'name' | 'description'>;

/** One row of the demo plant's controls. */
export interface PlantMember {
  view(): PlantDevice;
  /** Given only the actions that its view lists. */
  control(action: PlantAction): Promise<void> | void;
  close(): Promise<void>;
}

export const SHAFT_ACTIONS: PlantAction['kind'][] = ['turn-at', 'turn-by', 'swing', 'jump'];
export const SWING = { turns: 6, periodSeconds: 8 };

/** Carries out the `SHAFT_ACTIONS`, and ignores others. */
export function controlShaft(disc: CodeDisc, action: PlantAction): void {
  if (action.kind === 'turn-at') disc.shaft.turnAt(action.rpm);
  if (action.kind === 'turn-by') disc.shaft.turnBy(action.turns);
  if (action.kind === 'swing') disc.shaft.swing(SWING.turns, SWING.periodSeconds);
  if (action.kind === 'jump') disc.jump(action.steps);
}

export function deviceMember(label: Label, device: SimulatedDevice): PlantMember {
  return {
    view: () => ({
      ...label,
      address: device.address === ANY_ADDRESS ? undefined : device.address,
      mac: device.mac,
      serial: device.serial,
      powered: device.powered,
      plugged: device.plugged,
      fault: device.fault,
      actions: ['power', 'cable', 'fault'],
    }),
    async control(action) {
      if (action.kind === 'cable') device.setCable(action.plugged);
      if (action.kind === 'fault') device.fault = action.fault;
      if (action.kind === 'power' && action.on) void device.powerOn();
      if (action.kind === 'power' && !action.on) await device.powerOff();
    },
    close: () => device.close(),
  };
}

/** A place in the machine with an encoder in it, which can be replaced. */
export class EncoderMember implements PlantMember {
  constructor(
    private readonly label: Label,
    public encoder: SimulatedEncoder,
    private readonly unbox: (options: Pick<EncoderOptions, 'turns'>) => Promise<SimulatedEncoder>,
  ) {}

  view(): PlantDevice {
    const { encoder } = this;
    const view = deviceMember(this.label, encoder).view();
    const shaft = { rpm: encoder.shaft.at().turnsPerSecond * 60, position: encoder.position };
    return { ...view, shaft, actions: [...view.actions, ...SHAFT_ACTIONS, 'replace'] };
  }

  async control(action: PlantAction): Promise<void> {
    const old = this.encoder;
    if (action.kind === 'replace') {
      // Mounted at another angle, as a new one always is.
      this.encoder = await this.unbox({ turns: old.shaft.at().turns + 517.3 });
      return old.close();
    }
    controlShaft(old.firmware.disc, action);
    await deviceMember(this.label, old).control(action);
  }

  close(): Promise<void> {
    return this.encoder.close();
  }
}

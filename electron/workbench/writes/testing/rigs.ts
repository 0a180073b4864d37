import { MemoryCan } from '../../../links/memory-can';
import { startBridge } from '../../../simulator/devicenet/bridge';
import { PfEncoder } from '../../../simulator/devicenet/pf-encoder';
import { SlcanAdapter } from '../../../simulator/devicenet/slcan-adapter';
import { startAi25 } from '../../../simulator/encoders/ai25';
import { startOcd } from '../../../simulator/encoders/ocd';

const HOST = '192.168.0.21';
const TURNS = 100.25;

/** Encoders by their address. `make` gives one with a serial number, `memory` its settings by our keys. */
const onEthernet = (start) => (lan) => ({
  address: HOST,
  bootMs: 20,
  make: (serial) => start({ on: lan, address: HOST, serial, bootMs: 20, turns: TURNS }),
  memory: ({ firmware: { settings } }) => {
    const byKey = ({ direction, steps, range, velocityFormat }) => ({
      direction,
      'steps-per-turn': steps,
      'total-range': range,
      'velocity-format': velocityFormat,
    });
    return { working: byKey(settings.working), saved: byKey(settings.saved) };
  },
});

function onDeviceNet(address, cable, nodes = []) {
  return {
    address,
    bootMs: 2100,
    make: (serial) => {
      const node = new PfEncoder({ cable, macId: 5, serial, turns: TURNS });
      nodes.push(node);
      return node.start();
    },
    memory: ({ sensor: { settings } }) => {
      const values = { 'steps-per-turn': settings.working.steps, 'total-range': settings.working.range };
      return { working: values, saved: values };
    },
  };
}

/** The ways in which an encoder can be wired to the PC. */
export const RIGS = {
  OCD: onEthernet(startOcd),
  AI25: onEthernet(startAi25),
  'DeviceNet behind a bridge': async (lan) => {
    const nodes = [];
    await startBridge({ on: lan, address: HOST }, 3, () => nodes);
    // A bridge cannot tie a write to the serial number read before it. Hands are slower than any late request.
    return { ...onDeviceNet(`${HOST}/1,3,2,5`, new MemoryCan(), nodes), swapMs: 5000 };
  },
  'DeviceNet by slcan': (_lan, ports) => {
    const cable = new MemoryCan();
    ports.plug('CAN', 'CAN', (line) => new SlcanAdapter(line, cable, 'lawicel'));
    return onDeviceNet('slcan:CAN@125/5', cable);
  },
};

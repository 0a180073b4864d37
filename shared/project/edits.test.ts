import { expect, it } from 'vitest';
import { addDevices, applyEdit } from './edits';
import { History } from './history';
import { axes, change, packingLine } from './testing/projects';

const places = ({ devices }) => devices.map(({ name, address }) => `${name} ${address}`);

it('adds encoders with counted names and addresses, and every factory value planned', () => {
  const project = axes(3);
  expect(places(project)).toEqual(['Axis 1 192.168.0.21', 'Axis 2 192.168.0.22', 'Axis 3 192.168.0.23']);
  expect(project.devices[0].parameters).toEqual({
    direction: 'cw',
    scaling: 'on',
    'steps-per-turn': '8192',
    'total-range': '33554432',
    'endless-shaft': 'Auto',
    'velocity-format': 'steps/s',
    'velocity-filter': 'Fine',
    'device-type': 'Generic device',
  });
});

it('puts a DeviceNet encoder on a network of its kind, and counts its MAC ID', () => {
  const wanted = {
    family: 'pf-devicenet',
    physical: '8192x4096',
    name: 'Lift',
    address: 'slcan:COM3@250/62',
    count: 3,
  };
  const project = addDevices(axes(1), wanted);
  expect(project.networks.map(({ kind }) => kind)).toEqual(['EtherNetIP', 'DeviceNet']);
  expect(places(project).slice(1)).toEqual(['Lift slcan:COM3@250/62', 'Lift 2 slcan:COM3@250/63', 'Lift 3 ']);
});

it('duplicates the plan, but not what belongs to one piece of hardware', () => {
  const project = packingLine();
  const copy = applyEdit(project, { kind: 'duplicate', ids: [project.devices[0].id] }).devices[4];
  expect(copy).toMatchObject({
    name: 'Drehtisch Süd 2',
    address: '192.168.0.22',
    mac: '',
    lastSeen: undefined,
  });
  expect(copy.parameters).toEqual(project.devices[0].parameters);
});

it('edits several at once, and leaves their other values alone', () => {
  const before = change(axes(3), 0, { parameters: { 'velocity-format': 'rpm' } });
  const ids = before.devices.slice(0, 2).map(({ id }) => id);
  const { devices } = applyEdit(before, {
    kind: 'change',
    ids,
    patch: { parameters: { direction: 'ccw', scaling: null } },
  });
  expect(
    devices.map(({ parameters }) => [
      parameters.direction,
      parameters.scaling,
      parameters['velocity-format'],
    ]),
  ).toEqual([
    ['ccw', undefined, 'rpm'],
    ['ccw', undefined, 'steps/s'],
    ['cw', 'on', 'steps/s'],
  ]);
  expect(devices[2]).toBe(before.devices[2]);
});

it('gives a valid address and MAC their one spelling, and keeps a wrong one as typed', () => {
  expect(
    change(axes(1), 0, { address: '192.168.000.155:44818', mac: '00-0e-cf-03-10-27' }).devices[0],
  ).toMatchObject({
    address: '192.168.0.155',
    mac: '00:0E:CF:03:10:27',
  });
  expect(change(axes(1), 0, { address: '192.168.0' }).devices[0].address).toBe('192.168.0');
});

it('follows another physical resolution with factory values, but not with chosen ones', () => {
  const scale = ({ devices: [{ parameters }] }) => [parameters['steps-per-turn'], parameters['total-range']];
  const wide = { physical: '1048576x4096' };
  expect(scale(change(axes(1, 'ai25'), 0, wide))).toEqual(['1048576', '4294967296']);
  const chosen = change(axes(1, 'ai25'), 0, {
    parameters: { 'total-range': '16384', 'position-high-limit': '9' },
  });
  expect(scale(change(chosen, 0, wide))).toEqual(['8192', '16384']);
  expect(change(chosen, 0, wide).devices[0].parameters['position-high-limit-64-bit']).toBe('9');
});

it('undoes a run of typing as one step, and redoes it until something else is changed', () => {
  const history = new History('');
  for (const text of ['2', '20', '204']) history.push(text, 'steps');
  history.push('other');
  history.undo();
  history.undo();
  expect([history.present, history.canUndo]).toEqual(['', false]);
  history.redo();
  history.push('2048', 'steps');
  expect(history.canRedo).toBe(false);
  history.undo();
  expect(history.present).toBe('204');
});

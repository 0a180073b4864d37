import { expect, it } from 'vitest';
import { draftsPatch, planDrafts } from './plan-drafts';
import { kindOf } from './planned';
import { axes, change, modelOf, packingLine } from './testing/projects';

it('shows what several devices have in common, and names the rest', () => {
  const both = { direction: 'ccw' };
  const { devices } = change(change(axes(2), 0, { parameters: { ...both, scaling: 'off' } }), 1, {
    parameters: both,
  });
  const { values, drafts, mixed } = planDrafts(modelOf('ocd'), devices);
  expect([drafts, mixed]).toEqual([both, ['scaling']]);
  expect([values.direction, values.scaling, values['steps-per-turn']]).toEqual([1n, undefined, 8192n]);
});

it('stores a valid draft in its one spelling, and a wrong one as typed', () => {
  const after = {
    direction: 'Counter-clockwise',
    'steps-per-turn': '2^11',
    'total-range': '8.192',
    scaling: 'off',
  };
  expect(draftsPatch(modelOf('ocd'), { scaling: 'off' }, after)).toEqual({
    direction: 'ccw',
    'steps-per-turn': '2048',
    'total-range': '8.192',
  });
});

it("reverts to an encoder's factory value, and takes another device's parameter out of the plan", () => {
  const project = packingLine();
  expect(draftsPatch(modelOf('ocd'), { direction: 'ccw' }, {})).toEqual({ direction: 'cw' });
  expect(draftsPatch(kindOf(project, project.devices[2]).model, { setpoint: '30' }, {})).toEqual({
    setpoint: null,
  });
});

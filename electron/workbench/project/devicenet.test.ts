import { describe, expect, it } from 'vitest';
import { projectBench } from './testing/project-bench';

const SLIDE = '192.168.0.40/1,3,2,5';

describe('the type label of an encoder that cannot report it', () => {
  it('follows a correction of the plan', async () => {
    const { plan, change, compared, call, state } = await projectBench();
    const id = await plan('pf-devicenet', SLIDE, {}, '8192x16384');
    await compared(id);
    await change(id, { physical: '8192x4096' });
    expect(await call('project.upload', { ids: [id] })).toEqual({ count: 1, otherKinds: [], problems: [] });
    expect((await state()).devices[0].physical).toBe('8192x4096');
  });

  it('does not pass from a plan into an upload as if it were known', async () => {
    const { plan, compared, call, add, state } = await projectBench();
    await compared(await plan('pf-devicenet', SLIDE, {}, '8192x16384'));
    await call('project.new', { discard: true });
    await call('project.addLive', { deviceIds: [await add(SLIDE)] });
    expect((await state()).devices[0].physical).toBeUndefined();
  });

  it('is uploaded once the user has entered it', async () => {
    const { call, add, state } = await projectBench();
    const deviceId = await add(SLIDE);
    const { ids } = await call('project.addLive', { deviceIds: [deviceId] });
    await call('devices.choose', { deviceId, physical: { stepsPerTurn: 8192n, turns: 4096n } });
    await call('project.upload', { ids });
    expect((await state()).devices[0].physical).toBe('8192x4096');
  });
});

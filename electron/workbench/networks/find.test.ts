import { expect, it } from 'vitest';
import { plantWorkbench } from '../testing/plant-workbench';

it('says why a named host is silent, and nothing of the gaps in a range', async () => {
  const { call } = await plantWorkbench();
  const targets = ['192.168.0.23-26', '192.168.0.23', '192.168.0.99', '192.168.0.40/1,3,2,5'];
  const { found, problems } = await call('networks.find', { targets });
  expect(found.map(({ address }) => address)).toEqual([
    '192.168.0.23',
    '192.168.0.24',
    '192.168.0.40/1,3,2,5',
  ]);
  expect(problems).toMatchObject([{ message: '192.168.0.99 does not answer.' }]);
});

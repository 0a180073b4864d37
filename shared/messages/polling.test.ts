import { expect, test } from 'vitest';
import { PollingDetector } from './polling';

test('a read is polling from its second time on, and a write or a refusal never is', () => {
  const detector = new PollingDetector();
  const exchange = (summary: string, atMs: number, failed = false) => [
    detector.isPolling({ summary }, true, atMs),
    detector.isPolling({ summary: 'reply', failed }, false, atMs),
  ];
  expect(exchange('Get_Attribute_Single: A', 0)).toEqual([false, false]);
  expect(exchange('Get_Attribute_Single: A', 100)).toEqual([true, true]);
  expect(exchange('Set_Attribute_Single: A', 200)).toEqual([false, false]);
  expect(exchange('Set_Attribute_Single: A', 300)).toEqual([false, false]);
  expect(exchange('Get_Attribute_Single: A', 400, true)).toEqual([true, false]);
  expect(exchange('Get_Attribute_Single: A', 60_000)).toEqual([false, false]);
});

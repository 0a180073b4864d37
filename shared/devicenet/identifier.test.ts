import { expect, it } from 'vitest';
import { CanId, canId, splitCanId } from './identifier';

it("gives the identifiers of the manual's node 3", () => {
  expect(CanId.slaveResponse(3)).toBe(0x41b);
  expect(CanId.masterRequest(3)).toBe(0x41c);
  expect(CanId.pollCommand(3)).toBe(0x41d);
  expect(CanId.unconnectedRequest(3)).toBe(0x41e);
  expect(CanId.duplicateMacCheck(3)).toBe(0x41f);
  expect(CanId.pollResponse(3)).toBe(0x3c3);
});

it("gives the UCMM's identifiers", () => {
  expect(CanId.ucmmRequest(62)).toBe(0x7be);
  expect(CanId.ucmmResponse(3)).toBe(0x743);
});

it('splits each identifier of groups 1 to 3 into the parts that make it, and none of group 4', () => {
  for (let id = 0; id < 0x7c0; id++) expect(canId(splitCanId(id)!)).toBe(id);
  expect(splitCanId(0x7c0)).toBeUndefined();
});

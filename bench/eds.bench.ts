import { parseEds } from '@shared/eds/parse';

const ROUNDS = 9;
const PARAMETERS = 1750;

/** A parameter as vendors' tools write it: a field a line, each with a comment. */
function parameter(id: number): string {
  const fields = [
    ['0', 'reserved, shall equal 0'],
    ['6, "20 64 24 01 30 01"', 'link path size, link path'],
    ['0x0012', 'descriptor'],
    ['0xC7', 'data type'],
    ['2', 'data size in bytes'],
    [`"Port ${id} utilisation"`, 'name'],
    ['"°C"', 'units'],
    ['"What this port carries, as a share of all that it could carry."', 'help string'],
    ['0, 0xFFFF, 0', 'min, max, default'],
    [',,,', 'mult, div, base, offset scaling'],
    [',,,', 'mult, div, base, offset links'],
  ];
  const lines = fields.map(([field, comment]) => `${' '.repeat(16)}${`${field},`.padEnd(32)}$ ${comment}`);
  return [`Param${id} =`, ...lines, ';', `Enum${id} = 0, "Off", 1, "On", 2, "Fault";`].join('\r\n');
}

function file(count: number): Uint8Array {
  const ids = Array.from({ length: count }, (_, i) => i + 1);
  return new TextEncoder().encode(
    [
      '[Device] VendCode = 1; ProdType = 12; ProdCode = 1; MajRev = 1; MinRev = 1; ProdName = "Switch";',
      '[Params]',
      ...ids.map(parameter),
      '[Assembly] Assem1 = "All", , , 0, ,',
      ...ids.map((id) => `, 16, Param${id}`),
      ';',
    ].join('\r\n'),
  );
}

function time(bytes: Uint8Array): number {
  const start = performance.now();
  parseEds(bytes);
  return performance.now() - start;
}

function median(times: number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;
}

const small = file(PARAMETERS);
const large = file(PARAMETERS * 10);
const first = time(small);
// The sizes take turns, so that the machine's load weighs on both alike.
const rounds = Array.from({ length: ROUNDS }, () => [time(small), time(large)] as const);
const smallMs = median(rounds.map(([ms]) => ms));
const largeMs = median(rounds.map(([, ms]) => ms));
const size = (bytes: Uint8Array): string => `${(bytes.length / 1e6).toFixed(1)} MB`;

console.log(`EDS of ${size(small)}: ${first.toFixed(0)} ms the first time, then ${smallMs.toFixed(0)} ms`);
console.log(
  `EDS of ${size(large)}: ${largeMs.toFixed(0)} ms, ${(largeMs / smallMs).toFixed(1)} times as long`,
);

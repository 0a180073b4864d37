import fc from 'fast-check';
import { expect, it } from 'vitest';
import { safeFileName, withExtension } from './files';

it.each([
  ['Förderer 2 – Achse X.csv', 'Förderer 2 – Achse X.csv'],
  ['127.0.0.1:44818/1,3.csv', '127.0.0.1_44818_1,3.csv'],
  ['../../etc/passwd', '_.._etc_passwd'],
  ['CON.ewproj', '_CON.ewproj'],
  ['lpt1.axis.csv', '_lpt1.axis.csv'],
  ['report\u202Efdp.html', 'report_fdp.html'],
  [' . ', 'untitled'],
  ['.csv', 'untitled.csv'],
  [`${'x'.repeat(300)}.csv`, `${'x'.repeat(60)}.csv`],
])('makes %j the file name %j', (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});

it('fuzz: any text gives a name that every system takes', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', size: 'large' }), fc.string(), (a, b) => {
      const name = safeFileName(a + b);
      expect(name).toMatch(/^(?![\s.])[^\p{Cc}<>:"/\\|?*]+(?<![\s.])$/u);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }),
  );
});

it('adds an extension only where it is missing', () => {
  expect(withExtension('Line 4.2', 'project')).toBe('Line 4.2.ewproj');
  expect(withExtension('RUN.CSV', 'recording')).toBe('RUN.CSV');
});

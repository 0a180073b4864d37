import Papa from 'papaparse';
import { invalid } from './problem';
import { decodeText, excerpt, unifyLineEnds } from './text';

export type Cell = string | number | bigint | undefined;

const BYTE_ORDER_MARK = '\ufeff';
export const SEPARATORS = [',', ';', '\t', '|'];
/** Excel's way to name the separator, on the first line. */
const SEPARATOR_LINE = /^"?sep=(.)"?[^\r\n]*/i;
/** Titles and notes may stand above the header, in up to this many rows. */
export const HEADER_WITHIN_ROWS = 50;
const LARGEST_FILE = 4 << 20;

/** What a spreadsheet would run. Apostrophes before it count too, so that the guard can always be undone. */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^-\d+(\.\d+)?$/;

/** A cell as it stands in a file: quoted where it must be, and never a formula. */
export function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Undoes the guard of `csvCell` on a cell that has lost its quotes. */
export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A whole file. Without the byte-order mark, Excel would not take it for UTF-8. */
export function writeCsv(rows: readonly (readonly Cell[])[]): string {
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(csvCell).join(',')}\r\n`).join('');
}

export interface Column {
  /** The first is ours. Letter case, spaces and punctuation do not count. */
  names: readonly string[];
  required?: boolean;
}

export interface CsvRow<Key extends string> {
  /** Where it begins in the file, from 1. */
  line: number;
  /** A column that the file lacks is empty. */
  cells: Record<Key, string>;
}

interface RawRow {
  line: number;
  cells: string[];
  openQuote: boolean;
}

function splitRows(text: string, delimiter: string, preview = 0): RawRow[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
  const broken = new Set(errors.filter(({ type }) => type === 'Quotes').map(({ row }) => row));
  let next = 1;
  const rows = data.map((cells, index) => {
    const line = next;
    next += cells.join('').split('\n').length;
    return { line, cells, openQuote: broken.has(index) };
  });
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
}

const bareName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function indexesOf({ names }: Column, header: string[]): number[] {
  const wanted = names.map(bareName);
  return header.flatMap((cell, index) => (wanted.includes(bareName(cell)) ? [index] : []));
}

function findHeader(
  text: string,
  separators: string[],
  required: Column[],
): { separator: string; header: RawRow } {
  for (const separator of separators) {
    const header = splitRows(text, separator, HEADER_WITHIN_ROWS).find(({ cells }) =>
      required.every((column) => indexesOf(column, cells).length > 0),
    );
    if (header) return { separator, header };
  }
  const names = required.map(({ names: [name] }) => `"${name}"`).join(' and ');
  throw invalid('csv-no-header', `The file has no header row with ${names}.`, {
    cause:
      text.trim() === ''
        ? 'It is empty.'
        : `It begins with "${excerpt(text.trim().split('\n')[0] ?? '', 60)}".`,
    remedy: 'Put a row with the names of the columns above the data.',
  });
}

export function checkCsvSize(size: number): void {
  if (size > LARGEST_FILE) {
    throw invalid('csv-too-large', `The file is larger than ${LARGEST_FILE >> 20} MiB.`, {
      remedy: 'Check that it is the right file.',
    });
  }
}

function checkKind(bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0') {
    throw invalid('csv-workbook', 'The file is a workbook or an archive, not CSV.', {
      remedy: 'In the spreadsheet program, save it as CSV.',
    });
  }
}

/**
 * Reads a table as spreadsheets save it: any encoding, separator and line end, with title rows, empty rows
 * and further columns. The header is the first row that names every required column.
 */
export function readCsv<Key extends string>(bytes: Uint8Array, columns: Record<Key, Column>): CsvRow<Key>[] {
  checkCsvSize(bytes.length);
  checkKind(bytes);
  const whole = unifyLineEnds(decodeText(bytes));
  const declared = SEPARATOR_LINE.exec(whole)?.[1];
  const text = whole.replace(SEPARATOR_LINE, '');
  const entries = Object.entries<Column>(columns);
  const required = entries.map(([, column]) => column).filter((column) => column.required);
  const { separator, header } = findHeader(text, declared ? [declared] : SEPARATORS, required);

  const places = entries.map(([key, column]) => {
    const [index = -1, twin] = indexesOf(column, header.cells);
    if (twin === undefined) return { key, index };
    throw invalid('csv-twin-column', `Line ${header.line} has two columns for "${column.names[0]}".`, {
      remedy: 'Delete or rename one of them.',
    });
  });
  const rows = splitRows(text, separator).filter(({ line }) => line > header.line);
  const broken = rows.find(({ openQuote }) => openQuote);
  if (broken) {
    throw invalid('csv-quote', `Line ${broken.line} has a quotation mark that is never closed.`, {
      remedy: 'Close it, or write a quotation mark inside a cell twice.',
    });
  }
  return rows
    .filter(({ cells }) => cells.join() !== header.cells.join())
    .map(({ line, cells }) => {
      const named = places.map(({ key, index }) => [key, unguardCell(cells[index] ?? '')]);
      return { line, cells: Object.fromEntries(named) as Record<Key, string> };
    });
}

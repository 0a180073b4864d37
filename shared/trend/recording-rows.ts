import Papa from 'papaparse';
import { HEADER_WITHIN_ROWS, SEPARATORS } from '../csv';
import { invalid, type Failure } from '../problem';
import { pieceDecoder, unifyLineEnds } from '../text';

/** Far above any row of ours, and small enough to refuse a file that is no table at once. */
const LONGEST_ROW = 1 << 20;
/** Rows are handed on in company: a single one may not show which decimal mark the file has. */
const FEWEST_CHARACTERS = 400;

export interface Table {
  /** In lower case. */
  header: string[];
  separator: string;
  rows: string[][];
  /** The line of the first of `rows`. */
  line: number;
}

export function notARecording(cause: string): Failure {
  return invalid('not-a-recording', 'The file is not a recording.', {
    cause,
    remedy: 'Open a CSV file with the columns time, device and position.',
  });
}

function parseRows(text: string, delimiter: string): string[][] {
  return Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data;
}

function headerIn(line: string): Pick<Table, 'header' | 'separator'> | undefined {
  return SEPARATORS.map((separator) => ({
    separator,
    header: (parseRows(line, separator)[0] ?? []).map((name) => name.trim().toLowerCase()),
  })).find(({ header }) => header.includes('time') && header.includes('position'));
}

/** The length of the whole rows at the start of `text`. A line end between quotes ends none. */
function wholeRowsLength(text: string): number {
  let length = 0;
  let outside = 0;
  for (;;) {
    const opening = text.indexOf('"', outside);
    const stretch = text.slice(outside, opening < 0 ? text.length : opening);
    if (stretch.includes('\n')) length = outside + stretch.lastIndexOf('\n') + 1;
    const closing = opening < 0 ? -1 : text.indexOf('"', opening + 1);
    if (closing < 0) return length;
    outside = closing + 1;
  }
}

/** Cuts a CSV file that comes in pieces into rows of cells, whatever its encoding, separator and line ends. */
export class RowSplitter {
  /** Whether the file ended in the middle of a row, which was left out. */
  cutOff = false;
  private readonly decode = pieceDecoder();
  private head: Pick<Table, 'header' | 'separator'> | undefined;
  private pending = '';
  private line = 1;

  /** Without a piece, the file has ended. */
  push(piece?: Uint8Array): Table | undefined {
    // A crash can leave zeros where the system had made room for the last write.
    const text = this.pending + this.decode(piece).replaceAll('\0', '');
    // The LF of a CR LF may be in the next piece.
    const heldBack = piece && text.endsWith('\r') ? text.slice(text.endsWith('\r\r') ? -2 : -1) : '';
    this.pending = unifyLineEnds(text.slice(0, text.length - heldBack.length));
    const table = this.takeRows(piece === undefined);
    this.pending += heldBack;
    if (this.pending.length > LONGEST_ROW) {
      throw notARecording(`Line ${this.line} has no end, or a quote in it is never closed.`);
    }
    return table;
  }

  private takeRows(ended: boolean): Table | undefined {
    const head = (this.head ??= this.findHeader(ended));
    if (!head || (!ended && this.pending.length < FEWEST_CHARACTERS)) return undefined;
    const length = wholeRowsLength(this.pending);
    const rows = length > 0 ? parseRows(this.pending.slice(0, length - 1), head.separator) : [];
    this.pending = this.pending.slice(length);
    if (ended && this.pending.trim()) {
      if (this.pending.trimEnd().includes('\n')) {
        throw notARecording(`A quote in line ${this.line + rows.length} is never closed.`);
      }
      // Numbers never stand last in our rows, so a row with all its cells has all its digits.
      const [last = []] = parseRows(this.pending, head.separator);
      this.cutOff = last.length < head.header.length;
      if (!this.cutOff) rows.push(last);
    }
    const { line } = this;
    this.line += rows.length;
    return { ...head, rows, line };
  }

  private findHeader(ended: boolean): Pick<Table, 'header' | 'separator'> | undefined {
    while (this.line <= HEADER_WITHIN_ROWS && (!ended || this.pending)) {
      const length = this.pending.indexOf('\n') + 1 || (ended ? this.pending.length : 0);
      if (length === 0) return undefined;
      const head = headerIn(this.pending.slice(0, length));
      this.pending = this.pending.slice(length);
      this.line++;
      if (head) return head;
    }
    throw notARecording(
      this.line === 1 ? 'It is empty.' : 'It has no header row that names time and position.',
    );
  }
}

import { unguardCell } from '../csv';
import { invalid, type Failure } from '../problem';
import { excerpt } from '../text';
import { CLOSING_COLUMNS, OPENING_COLUMNS, parseAbout, parseMarks, type About } from './recording-format';
import { decimalMarkOf, parseCell, type DecimalMark } from './recording-numbers';
import { notARecording, RowSplitter, type Table } from './recording-rows';
import {
  INTERRUPTED,
  MILLISECOND,
  MOST_MARKS,
  SampleBuffer,
  SECOND,
  type Batch,
  type Mark,
  type Pen,
  type TrackInfo,
} from './samples';

const MOTION_KEYS = ['position', 'velocity', 'acceleration'];
const MOST_COLUMNS = 100;
const MOST_PENS = 1024;
/** Seconds since 1970 fit, and their microseconds are still exact. */
const LARGEST_SECONDS = 4e9;

/** What one piece of a file held. Tracks are numbered from 0 in the order of their first rows. */
export interface RecordingPart {
  batches: Batch[];
  marks: Mark[];
}

interface OpenTrack {
  info: TrackInfo;
  buffer: SampleBuffer;
  lastTime: number;
}

/** What a column is when the file does not say. */
function guessPen(key: string): Pen {
  const name = key.charAt(0).toUpperCase() + key.slice(1);
  if (key === 'position') return { key, name, quantity: key, unit: 'counts' };
  if (key === 'velocity' || key === 'acceleration') return { key, name, quantity: key, unit: '' };
  return { key, name, quantity: /^(alarm|warning)/.test(key) ? 'flag' : 'other', unit: '' };
}

function badRow(line: number, fault: string, remedy = 'Correct or delete that line.'): Failure {
  return invalid('bad-recording', `Line ${line} of the recording ${fault}.`, { remedy });
}

/** Reads a recording piece by piece, so that its size does not matter. */
export class RecordingReader {
  private readonly splitter = new RowSplitter();
  private readonly tracks: OpenTrack[] = [];
  /** The newest track for each device and set of filled columns. */
  private readonly current = new Map<string, OpenTrack>();
  private readonly described = new Set<string>();
  private readonly leftOut = new Set<string>();
  private decimalMark: DecimalMark | undefined;
  private start: number | undefined;
  private marks: Mark[] = [];
  private markCount = 0;

  get warnings(): string[] {
    return [
      ...(this.splitter.cutOff ? ['The last line is cut off and was left out.'] : []),
      ...(this.leftOut.size > 0
        ? [`These columns are not shown: ${excerpt([...this.leftOut].join(', '), 200)}.`]
        : []),
      ...(this.markCount > MOST_MARKS ? [`Only the first ${MOST_MARKS} marks are shown.`] : []),
    ];
  }

  /** Without a piece, the file has ended. */
  push(piece?: Uint8Array): RecordingPart {
    const table = this.splitter.push(piece);
    if (table) this.readTable(table);
    if (!piece && this.tracks.length === 0) throw notARecording('It has no samples.');
    const batches = this.tracks.flatMap(({ info, buffer }, trackId) =>
      buffer.length > 0 ? [{ trackId, info, samples: buffer.take() }] : [],
    );
    return { batches, marks: this.marks.splice(0) };
  }

  private readTable({ header, separator, rows, line: firstLine }: Table): void {
    if (header.length > MOST_COLUMNS) throw notARecording(`It has more than ${MOST_COLUMNS} columns.`);
    const fixed = [...OPENING_COLUMNS, ...CLOSING_COLUMNS];
    const [timeAt = 0, deviceAt = 0, missedAt = 0, marksAt = 0, aboutAt = 0] = fixed.map((name) =>
      header.indexOf(name),
    );
    const pens = header.flatMap((key, at) =>
      key && !fixed.includes(key) ? [{ key: unguardCell(key), at }] : [],
    );
    if (rows.length > 0)
      this.decimalMark ??= decimalMarkOf(
        rows.map((row) => row[timeAt] ?? ''),
        separator,
      );

    rows.forEach((row, i) => {
      const line = firstLine + i;
      const cell = (at: number): string => row[at]?.trim() ?? '';
      if (cell(timeAt).toLowerCase() === 'time') return;
      const about = cell(aboutAt) ? parseAbout(cell(aboutAt)) : undefined;
      for (const { key } of about?.pens ?? []) this.described.add(key);
      const filled = pens.filter(({ key, at }) => cell(at) !== '' && this.isPen(key, cell(at)));
      if (filled.length === 0) return;
      if (row.slice(header.length).some((extra) => extra.trim()))
        throw badRow(line, 'has more cells than the header');
      const device = excerpt(unguardCell(cell(deviceAt)), 200);
      const track = this.trackOf(
        device,
        filled.map(({ key }) => key),
        about,
      );
      const start = (this.start ??= about ? Date.parse(about.start) * MILLISECOND : 0);
      const time = start + this.microseconds(cell(timeAt), line);
      if (time < track.lastTime) throw badRow(line, 'goes back in time', 'Sort the rows by time.');
      const values = filled.map(({ key, at }) => this.number(cell(at), key, line));
      track.buffer.add((track.lastTime = time), this.missed(cell(missedAt)), values);
      if (cell(marksAt)) this.addMarks(parseMarks(unguardCell(cell(marksAt)), start, { time, device }));
    });
  }

  /** People add columns of their own. Only in a file that does not describe itself are numeric ones pens. */
  private isPen(key: string, cell: string): boolean {
    if (this.described.has(key) || MOTION_KEYS.includes(key)) return true;
    if (this.described.size > 0 || parseCell(cell, this.decimalMark ?? '.') === undefined)
      this.leftOut.add(key);
    return !this.leftOut.has(key);
  }

  private number(cell: string, column: string, line: number): number | bigint {
    const value = parseCell(cell, this.decimalMark ?? '.');
    if (value !== undefined) return value;
    const remedy = `Write a number with "${this.decimalMark}" as its decimal mark, or delete that line.`;
    throw badRow(line, `has "${excerpt(cell)}" in the column ${excerpt(column)}, which is no number`, remedy);
  }

  private microseconds(cell: string, line: number): number {
    const seconds = Number(this.number(cell, 'time', line));
    if (Math.abs(seconds) > LARGEST_SECONDS)
      throw badRow(line, `has the time ${cell}, which is not in seconds`);
    return Math.round(seconds * SECOND);
  }

  private missed(cell: string): number {
    const count = cell ? Number(parseCell(cell, this.decimalMark ?? '.')) : 0;
    return count >= 0 ? count : INTERRUPTED;
  }

  private addMarks(marks: Mark[]): void {
    this.marks.push(...marks.slice(0, Math.max(0, MOST_MARKS - this.markCount)));
    this.markCount += marks.length;
  }

  private trackOf(device: string, keys: string[], about: About | undefined): OpenTrack {
    const name = `${device}\n${keys.join('\n')}`;
    const known = this.current.get(name);
    if (known && !about) return known;
    if (this.tracks.reduce((count, { info }) => count + info.pens.length, keys.length) > MOST_PENS) {
      throw invalid('too-many-pens', `The recording has more than ${MOST_PENS} pens.`, {
        remedy: 'Split it by device.',
      });
    }
    const pens = keys.map((key) => about?.pens.find((pen) => pen.key === key) ?? guessPen(key));
    const info = { device, pens, stepsPerTurn: about?.stepsPerTurn, range: about?.range };
    const track = { info, buffer: new SampleBuffer(pens.length), lastTime: -Infinity };
    this.tracks.push(track);
    this.current.set(name, track);
    return track;
  }
}

import type { FileKind } from '../contract/shell';

export const FILE_KINDS: Record<FileKind, { label: string; extension: string }> = {
  project: { label: 'project', extension: 'ewproj' },
  recording: { label: 'recording', extension: 'csv' },
};

/** How much of a file one request carries between a browser and the workbench's folder. */
export const PIECE_BYTES = 1 << 20;

/** Even at four bytes a character, a name and its extension stay below the usual 255 bytes. */
const MAX_STEM_CHARACTERS = 60;
const FORBIDDEN = /[\p{Cc}\p{Cf}\p{Cs}<>:"/\\|?*]+/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)/i;

/** A name that every system accepts and that names no other folder, whatever a device calls itself. */
export function safeFileName(name: string): string {
  const plain = name.replace(FORBIDDEN, '_');
  const extension = /\.\w{1,8}$/.exec(plain)?.[0] ?? '';
  const characters = [...plain.slice(0, plain.length - extension.length).replace(/^[\s.]+/, '')];
  const stem = characters
    .slice(0, MAX_STEM_CHARACTERS)
    .join('')
    .replace(/[\s.]+$/, '');
  return `${WINDOWS_DEVICE.test(stem) ? '_' : ''}${stem || 'untitled'}${extension}`;
}

export function hasExtension(name: string, kind: FileKind): boolean {
  return name.toLowerCase().endsWith(`.${FILE_KINDS[kind].extension}`);
}

export function withExtension(name: string, kind: FileKind): string {
  return hasExtension(name, kind) ? name : `${name}.${FILE_KINDS[kind].extension}`;
}

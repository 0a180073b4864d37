import { z } from 'zod';
import type { MenuCommand } from '../shell/menu';
import { bytes, nothing, returns, shortText } from './request';

const fileKind = z.enum(['project', 'recording']);
const fileMode = z.enum(['open', 'save']);
const logLevel = z.enum(['info', 'warn', 'error']);
const folderFile = z.object({ kind: fileKind, name: shortText });
const offset = z.number().int().nonnegative();

export type FileKind = z.output<typeof fileKind>;
export type FileMode = z.output<typeof fileMode>;
export type LogLevel = z.output<typeof logLevel>;

/** A file that the user chose. Requests name it by `id`; `path` is only for showing. */
export interface FileGrant {
  id: string;
  name: string;
  path: string;
}

export interface FolderListing {
  folder: string;
  files: { name: string; size: number; modified: number }[];
}

/** What the window's title says, and whether closing should ask first. */
export interface DocumentState {
  /** The project's name. Empty when there is none. */
  title: string;
  unsaved: boolean;
}

export const shellRequests = {
  // Native dialogs: Electron only.
  'shell.chooseFile': returns<FileGrant | undefined>().given(
    z.object({ kind: fileKind, mode: fileMode, suggestedName: shortText.optional() }),
  ),
  'shell.saveBytes': returns<boolean>().given(z.object({ name: shortText, bytes })),
  'shell.takeOpenedFile': returns<FileGrant | undefined>().given(nothing),

  // The one folder that a browser may use in their place. Files cross in pieces, so size is no limit.
  'shell.listFolder': returns<FolderListing>().given(z.object({ kind: fileKind })),
  'shell.chooseInFolder': returns<FileGrant>().given(folderFile),
  'shell.readPiece': returns<Uint8Array>().given(folderFile.extend({ offset })),
  'shell.writePiece': returns().given(folderFile.extend({ offset, bytes, last: z.boolean() })),

  'shell.log': returns().given(z.object({ level: logLevel, message: z.string().max(20_000) })),
  /** A zip archive for a bug report. */
  'shell.diagnostics': returns<Uint8Array>().given(nothing),
};

/** These come from the shell around the workbench, not from the workbench. */
export type ShellEvents = {
  menu: MenuCommand;
  /** The system asked us to open a project: fetch it with `shell.takeOpenedFile`. */
  'shell.fileOpened': undefined;
  'shell.document': DocumentState;
};

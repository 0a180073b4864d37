import { readPageFile } from '../serve/page-files';

/** A scheme of our own gives the page an origin, and none of the reach that `file:` has. */
export const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://workbench/`;

export const SANDBOXED: Electron.WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  // On Linux, the spell checker would download dictionaries.
  spellcheck: false,
};

/** Electron grants every permission unless told otherwise. We only ever copy to the clipboard. */
export function restrictPermissions(session: Electron.Session): void {
  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.setPermissionCheckHandler((_contents, permission) => allowed(permission));
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(allowed(permission)));
}

/** No navigation but a reload, no new windows, no embedded pages. */
export function confine(contents: Electron.WebContents): void {
  contents.on('will-navigate', (event) => event.url === PAGE_URL || event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

export async function pageResponse(folder: string, url: string): Promise<Response> {
  const file = url.startsWith(PAGE_URL) ? await readPageFile(folder, new URL(url).pathname) : undefined;
  return file ? new Response(file.bytes, { headers: file.headers }) : new Response(null, { status: 404 });
}

/** Whether an IPC message comes from our page, in the top frame of our window. */
export function isFromPage(
  { sender, senderFrame }: Electron.IpcMainInvokeEvent,
  contents: Electron.WebContents,
): boolean {
  return sender === contents && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);
}

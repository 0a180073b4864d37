import { Queue } from '@shared/timing';
import { restrictPermissions, SANDBOXED, SCHEME } from './page';

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
};

/**
 * Gives a function that prints HTML in a hidden window without scripts. The session serves the HTML,
 * because Chromium limits a data: address to 2 MB.
 */
export function pdfPrinter(
  session: Electron.Session,
  Window: typeof Electron.BrowserWindow,
): (html: string) => Promise<Uint8Array> {
  const jobs = new Queue();
  restrictPermissions(session);
  return (html) =>
    jobs.run(async () => {
      const window = new Window({ show: false, webPreferences: { ...SANDBOXED, session } });
      session.protocol.handle(SCHEME, () => new Response(html, { headers: HEADERS }));
      try {
        await window.loadURL(`${SCHEME}://print/`);
        const options = { pageSize: 'A4', preferCSSPageSize: true, printBackground: true } as const;
        return new Uint8Array(await window.webContents.printToPDF(options));
      } finally {
        session.protocol.unhandle(SCHEME);
        window.destroy();
      }
    });
}

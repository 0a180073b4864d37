import { readFile } from 'node:fs/promises';
import path from 'node:path';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
]);

/** All that the build makes lies in one folder under plain names, so no other path needs resolving. */
const ASSET = /^\/assets\/\w[\w.-]*$/;

/** Styles may be inline because the dialogs' scroll lock adds a style element. Scripts may not. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export interface PageFile {
  bytes: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** The built renderer's file for a URL's path, as Electron and `serve` both deliver it. */
export async function readPageFile(folder: string, urlPath: string): Promise<PageFile | undefined> {
  const name = urlPath === '/' ? 'index.html' : ASSET.exec(urlPath)?.[0];
  const type = name && TYPES.get(path.extname(name));
  const bytes = type && (await readFile(path.join(folder, name)).catch(() => undefined));
  if (!bytes) return undefined;
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return { bytes, headers };
}

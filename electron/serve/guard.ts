import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface Refusal {
  status: number;
  reason: string;
}

/** Any port will do, since a tunnel to a panel PC may arrive from another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

function sameToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function splitTarget({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path = '', query] = url.split('?');
  return { path, query: new URLSearchParams(query) };
}

/**
 * Why a request may not be served, if it may not. Any web page in the user's browser can send to loopback:
 * Origin gives it away, or Host does if it points its own name at us. Other local users lack the token.
 */
export function refusalOf(request: IncomingMessage, token: string): Refusal | undefined {
  const { host = '', origin } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return { status: 403, reason: 'The workbench answers only as 127.0.0.1.' };
  if (origin !== undefined && origin !== `http://${host}`)
    return { status: 403, reason: 'The workbench answers only its own page.' };
  if (request.method !== 'GET') return { status: 405, reason: 'The workbench takes only GET requests.' };
  const { path, query } = splitTarget(request);
  // The page's scripts and styles are the same for everyone, and do nothing without the socket.
  if (path.startsWith('/assets/') || sameToken(query.get('token') ?? '', token)) return undefined;
  return {
    status: 401,
    reason:
      'The token is missing or out of date. Open the whole address that "encoder-workbench serve" printed.',
  };
}

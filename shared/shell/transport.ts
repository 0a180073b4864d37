import type { ApiEvent } from '../api';
import type { Result } from '../problem';

/** The name under which the preload script puts its `Bridge` on the window. */
export const BRIDGE_KEY = 'workbench';
export const REQUEST_CHANNEL = 'workbench:request';
export const EVENT_CHANNEL = 'workbench:event';

export const SOCKET_PATH = '/api';
/** The longest WebSocket message that `serve` takes. Bytes travel as base64, so this holds 48 MiB. */
export const MAX_MESSAGE_BYTES = 64 << 20;

export interface SocketRequest {
  id: number;
  name: string;
  input: unknown;
}

export type SocketMessage = { id: number; result: Result<unknown> } | { event: ApiEvent };

import { parse, stringify } from 'devalue';
import type { ApiEvent, Bridge } from '@shared/api';
import { invalid, noAnswer, type Result } from '@shared/problem';
import { MAX_MESSAGE_BYTES, type SocketMessage, type SocketRequest } from '@shared/shell/transport';
import { Signal } from '@shared/timing';

const RETRY_MS = 1000;

const UNREACHABLE = noAnswer('workbench-unreachable', 'The workbench cannot be reached.', {
  cause: 'The program that serves this page has ended.',
  remedy: 'Start it again, and open the address that it prints.',
});
const TOO_LARGE = invalid('too-large', 'That is too much data at once.', {
  cause: 'A browser can hand the workbench 48 MiB at a time.',
  remedy: 'Choose fewer or smaller files.',
});

/**
 * The bridge under `serve`. It reconnects by itself, but never sends a request twice:
 * one whose answer was lost may have reached a device.
 */
export class SocketBridge implements Bridge {
  private readonly events = new Signal<ApiEvent>();
  private readonly waiting = new Map<number, (result: Result<unknown>) => void>();
  private lastId = 0;
  /** The open socket, or nothing once an attempt has failed. */
  private socket: Promise<WebSocket | undefined>;

  constructor(
    private readonly url: string,
    private readonly onReachable: (reachable: boolean) => void,
  ) {
    this.socket = this.connect();
  }

  async request(name: string, input: unknown): Promise<Result<unknown>> {
    const id = ++this.lastId;
    const message = new TextEncoder().encode(stringify({ id, name, input } satisfies SocketRequest));
    if (message.length > MAX_MESSAGE_BYTES) return { ok: false, problem: TOO_LARGE.problem };
    const socket = await this.socket;
    if (socket?.readyState !== WebSocket.OPEN) return { ok: false, problem: UNREACHABLE.problem };
    socket.send(message);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  onEvent(listener: (event: ApiEvent) => void): () => void {
    return this.events.listen(listener);
  }

  private connect(): Promise<WebSocket | undefined> {
    return new Promise((resolve) => {
      const socket = new WebSocket(this.url);
      socket.onopen = () => {
        resolve(socket);
        this.onReachable(true);
      };
      socket.onmessage = ({ data }) => this.receive(parse(data as string) as SocketMessage);
      socket.onclose = () => {
        resolve(undefined);
        this.lose();
      };
    });
  }

  private receive(message: SocketMessage): void {
    if ('event' in message) return this.events.emit(message.event);
    this.waiting.get(message.id)?.(message.result);
    this.waiting.delete(message.id);
  }

  private lose(): void {
    for (const answer of this.waiting.values()) answer({ ok: false, problem: UNREACHABLE.problem });
    this.waiting.clear();
    this.onReachable(false);
    setTimeout(() => void (this.socket = this.connect()), RETRY_MS);
  }
}

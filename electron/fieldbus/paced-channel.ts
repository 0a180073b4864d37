import type { CipChannel, RequestOptions } from '@shared/cip/channel';
import type { CipReply } from '@shared/cip/message';
import { pathText, type CipPath } from '@shared/cip/path';
import { sleep } from '@shared/timing';

/** Holds back a request until `repeatMs` after the same one, for devices that ask for such a pause. */
export class PacedChannel implements CipChannel {
  repeatMs = 0;
  private readonly nextAllowed = new Map<string, number>();

  constructor(private readonly inner: CipChannel) {}

  get generation(): number {
    return this.inner.generation;
  }

  async request(
    service: number,
    path: CipPath,
    data?: Uint8Array,
    options?: RequestOptions,
  ): Promise<CipReply> {
    const key = `${service} ${pathText(path)}`;
    // Timers fire early at times, and another caller may have taken the turn meanwhile.
    for (let wait = this.wait(key); wait > 0; wait = this.wait(key)) await sleep(Math.ceil(wait));
    if (this.repeatMs > 0) this.nextAllowed.set(key, performance.now() + this.repeatMs);
    try {
      return await this.inner.request(service, path, data, options);
    } finally {
      // Counted from the reply too, since the request may have waited in a queue.
      if (this.repeatMs > 0) this.nextAllowed.set(key, performance.now() + this.repeatMs);
    }
  }

  close(): Promise<void> {
    return this.inner.close();
  }

  private wait(key: string): number {
    return (this.nextAllowed.get(key) ?? 0) - performance.now();
  }
}

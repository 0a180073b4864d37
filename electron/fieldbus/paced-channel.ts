import type { CipChannel, RequestOptions } from '@shared/cip/channel';
import type { CipReply } from '@shared/cip/message';
import { pathText, type CipPath } from '@shared/cip/path';
import { Queue, sleep } from '@shared/timing';

/** Holds back a request until `repeatMs` after the same one, for devices that ask for such a pause. */
export class PacedChannel implements CipChannel {
  repeatMs = 0;
  private readonly lanes = new Map<string, { queue: Queue; answeredAt: number }>();

  constructor(private readonly inner: CipChannel) {}

  get generation(): number {
    return this.inner.generation;
  }

  request(service: number, path: CipPath, data?: Uint8Array, options?: RequestOptions): Promise<CipReply> {
    const key = `${service} ${pathText(path)}`;
    const lane = this.lanes.get(key) ?? { queue: new Queue(), answeredAt: -Infinity };
    this.lanes.set(key, lane);
    return lane.queue.run(async () => {
      const wait = lane.answeredAt + this.repeatMs - performance.now();
      // One more, since a timer may fire up to a millisecond early.
      if (wait > 0) await sleep(Math.ceil(wait) + 1);
      try {
        return await this.inner.request(service, path, data, options);
      } finally {
        lane.answeredAt = performance.now();
      }
    });
  }

  close(): Promise<void> {
    return this.inner.close();
  }
}

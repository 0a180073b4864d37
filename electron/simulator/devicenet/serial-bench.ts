import { MemoryCan } from '../../links/memory-can';
import type { SerialLine } from '../../links/site';
import { PfEncoder, type PfEncoderOptions } from './pf-encoder';
import { SlcanAdapter, type AdapterKind } from './slcan-adapter';

export interface SerialBenchOptions extends Omit<PfEncoderOptions, 'cable'> {
  /** Further encoders take the next MAC IDs. */
  count: number;
  adapter: AdapterKind;
}

/** Plays a USB-CAN adapter with encoders behind it on `line`. Resolves once they are online. */
export async function serveOnSerialLine(
  line: SerialLine,
  { count, adapter, ...options }: SerialBenchOptions,
): Promise<{ encoders: PfEncoder[]; close(): Promise<void> }> {
  const cable = new MemoryCan();
  // Open from the start, so that a program that listens already hears the encoders power up.
  new SlcanAdapter(line, cable, adapter).openChannel();
  const encoders = Array.from(
    { length: count },
    (_, i) => new PfEncoder({ ...options, cable, macId: options.macId + i }),
  );
  await Promise.all(encoders.map((encoder) => encoder.powerOn()));
  return {
    encoders,
    close: async () =>
      void (await Promise.all([line.close(), ...encoders.map((encoder) => encoder.close())])),
  };
}

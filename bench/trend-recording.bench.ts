// Simulated encoders at 1 ms over real sockets, recorded by the built command line and counted in the file.
// --seconds=N and --count=N change the main run; --sweep=0 leaves out the search for the largest count.
import { createReadStream } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fromHex } from '@shared/bytes';
import type { RecordingView } from '@shared/contract/trend';
import { ENIP_PORT } from '@shared/enip/encapsulation';
import { sleep } from '@shared/timing';
import { EnipSession } from '../electron/fieldbus/enip/session';
import { IoConnection } from '../electron/fieldbus/io/io-connection';
import { IoSockets } from '../electron/fieldbus/io/io-sockets';
import type { Network } from '../electron/links/network';
import { realNetwork } from '../electron/links/real-network';
import { flag, verdict } from './support/figures';
import { cli, scratch, withEncoders } from './support/programs';

const SWEEP = [32, 48, 64, 80, 96, 128, 160, 192];
const SWEEP_SECONDS = 10;
/** A run in which the simulator itself falls further behind than this says nothing about the receiver. */
const LEAST_SHARE_SENT = 0.98;
const RPM = 600;
const COUNTS_PER_MS = (8192 * RPM) / 60_000;

const addresses = (count: number): string[] => Array.from({ length: count }, (_, i) => `127.0.0.${10 + i}`);

interface Outcome {
  samples: number;
  lost: number;
}

/** Judges by the positions alone: a shaft at a steady speed leaves a larger step wherever a sample is missing. */
async function countInFile(file: string): Promise<Outcome> {
  const outcome = { samples: 0, lost: 0 };
  const last = new Map<string, number>();
  for await (const line of createInterface(createReadStream(file))) {
    const [time, device = '', position] = line.split(',', 3);
    if (time === 'time') continue;
    const step =
      (Number(position) - (last.get(device) ?? Number(position) - COUNTS_PER_MS) + 2 ** 25) % 2 ** 25;
    last.set(device, Number(position));
    outcome.samples++;
    outcome.lost += Math.abs(Math.round(step / COUNTS_PER_MS) - 1);
  }
  return outcome;
}

async function record(count: number, seconds: number): Promise<{ reported: Outcome; inFile: Outcome }> {
  const file = path.join(scratch, 'recording.csv');
  const json = await withEncoders('127.0.0.10', count, RPM, () =>
    text(
      cli('record', ...addresses(count), '--rpi', '1', '--seconds', String(seconds), '--out', file, '--json')
        .stdout,
    ),
  );
  const none = { samples: 0, lost: 0 };
  if (!json) return { reported: none, inFile: none };
  const { devices } = JSON.parse(json) as Pick<RecordingView, 'devices'>;
  const reported = devices.reduce(
    (sum, { samples, lost }) => ({ samples: sum.samples + samples, lost: sum.lost + lost }),
    none,
  );
  return { reported, inFile: await countInFile(file) };
}

/** The ceiling: our connections and our buffer size, but each datagram is only counted. */
async function countBare(count: number, seconds: number): Promise<Outcome> {
  const outcome = { samples: 0, lost: 0 };
  const last = new Map<number, number>();
  const counting: Network = {
    ...realNetwork,
    bind: async (options) => {
      const socket = await realNetwork.bind(options);
      socket.onMessage((bytes) => {
        const [id, sequence] = [(bytes as Buffer).readInt32LE(6), (bytes as Buffer).readInt32LE(10)];
        outcome.lost += sequence - (last.get(id) ?? sequence - 1) - 1;
        outcome.samples++;
        last.set(id, sequence);
      });
      return { ...socket, onMessage: () => undefined };
    },
  };
  const sockets = new IoSockets(counting);
  const open = async (address: string): Promise<() => Promise<void>> => {
    const session = new EnipSession(realNetwork, { address, port: ENIP_PORT });
    const connection = await IoConnection.open(session, sockets, {
      path: fromHex('20 04 24 6A 2C 64 2C 03'),
      transportClass: 1,
      multicast: false,
      rpiUs: 1000,
      // The connection hears no packets and soon stops its heartbeats. At this RPI the device waits 51 s.
      toTarget: { size: 0, format: 'heartbeat', rpiUs: { min: 100_000 } },
      toOriginator: { size: 8, format: 'modeless' },
    });
    connection.listen({ onData: () => undefined, onTimeout: () => undefined });
    return () => connection.close().then(() => session.close());
  };
  return withEncoders('127.0.0.10', count, RPM, async () => {
    const opened = await Promise.allSettled(addresses(count).map(open));
    Object.assign(outcome, { samples: 0, lost: 0 });
    await sleep(seconds * 1000);
    const counted = { ...outcome };
    await Promise.all(opened.map(async (result) => result.status === 'fulfilled' && result.value()));
    return counted;
  });
}

async function largestCount(name: string, run: (count: number) => Promise<Outcome>): Promise<void> {
  let largest = 0;
  let end = 'the sweep ends there';
  for (const count of SWEEP) {
    const { samples, lost } = await run(count);
    const share = (samples + lost) / (count * SWEEP_SECONDS * 1000);
    if (lost === 0 && share >= LEAST_SHARE_SENT) largest = count;
    else {
      end = `at ${count}, ${lost} were lost and ${(share * 100).toFixed(0)}% of the packets were sent`;
      break;
    }
  }
  console.log(`Largest count that loses none in ${SWEEP_SECONDS} s, ${name}: ${largest} (${end})`);
}

const [count, seconds] = [flag('count') ?? 32, flag('seconds') ?? 60];
const { reported, inFile } = await record(count, seconds);
console.log(
  `${count} encoders at 1 ms for ${seconds} s: ${reported.samples} samples reported, ${inFile.samples} rows in the file`,
);
verdict('Lost, by sequence numbers', reported.lost, { atMost: 0 });
verdict('Missing from the file, by its positions', inFile.lost, { atMost: 0 });
verdict('Rows, in percent of one a millisecond', inFile.samples / (count * seconds * 10), {
  atLeast: 99.9,
});
if (flag('sweep') !== 0) {
  await largestCount('recorded', async (size) => (await record(size, SWEEP_SECONDS)).inFile);
  await largestCount('bare counting socket', (size) => countBare(size, SWEEP_SECONDS));
}

import { vi } from 'vitest';
import { Service } from '@shared/cip/codes';
import { MemoryLan } from '../../../links/memory-network';
import { startAi25 } from '../../../simulator/encoders/ai25';
import { startOcd } from '../../../simulator/encoders/ocd';
import { Dice, LinkFaults } from '../../../simulator/faults';
import { plainHost } from '../../host';
import { createWorkbench } from '../../workbench';

const ADDRESS = '192.168.0.21';
/** Simulated time after which a request counts as hung. */
const HANG_MS = 120_000;

const BOOT_MS = 20;
const MAX_TRIES = 200;

/** Moves the fake clock until `promise` has settled. */
async function outcomeOf(promise) {
  let settled = false;
  const deadline = performance.now() + HANG_MS;
  promise.finally(() => (settled = true)).catch(() => undefined);
  while (!settled) {
    if (performance.now() > deadline) throw new Error('It hangs.');
    await vi.advanceTimersToNextTimerAsync();
  }
  return promise;
}

/** What an encoder holds, by the workbench's keys, straight from its memory. */
function holdings(encoder) {
  const byKey = ({ direction, steps, range, velocityFormat }) => ({
    direction,
    'steps-per-turn': steps,
    'total-range': range,
    'velocity-format': velocityFormat,
  });
  const { working, saved } = encoder.firmware.settings;
  return { working: byKey(working), saved: byKey(saved), position: encoder.position };
}

function chooseIntent(dice) {
  const preset = BigInt(1000 + dice.below(100_000));
  if (dice.below(4) === 0) return { kind: 'preset', value: preset };
  const steps = dice.oneOf([1024n, 2048n, 4096n]);
  const values = {
    'steps-per-turn': steps,
    'total-range': steps * dice.oneOf([256n, 4096n]),
    ...(dice.below(2) && { direction: 1n }),
    ...(dice.below(2) && { 'velocity-format': 0x1f0fn }),
    ...(dice.below(2) && { preset }),
  };
  return { kind: 'edit', values, save: dice.below(3) > 0 };
}

/** What can happen to an encoder at the machine. `other` starts a second one of the same make. */
const MISHAPS = {
  none: () => undefined,
  'power loss': (encoder, ms) => {
    void encoder.powerOff();
    setTimeout(() => void encoder.powerOn(), ms);
  },
  'pulled cable': (encoder, ms) => {
    encoder.setCable(false);
    setTimeout(() => encoder.setCable(true), ms);
  },
  swap: (encoder, ms, other) => {
    encoder.setCable(false);
    setTimeout(other, ms);
  },
};

/** Calls `strike` before the plan runs, or just before or just after the reply to one of its steps. */
function aim(dice, encoder, steps, signal, strike) {
  const step = dice.below(steps.length + 1);
  const moment = dice.oneOf(['unanswered', 'answered', 'read back']);
  if (step === 0) {
    strike();
    return 'before the run';
  }
  const isRead = ({ service }) => service !== Service.SetAttributeSingle && service !== Service.Save;
  const stop = encoder.exchanges.listen((exchange) => {
    if (signal.aborted || encoder.writes.length < step || isRead(exchange) !== (moment === 'read back'))
      return;
    stop();
    if (moment === 'unanswered') strike();
    else setImmediate(strike);
  });
  return `step ${step} ${moment}`;
}

/** One write plan, from review to result, through the real workbench and all the faults of one seed. */
export async function faultyRun(seed, home) {
  const dice = new Dice(seed);
  const lan = new MemoryLan();
  const pc = lan.attach('pc', '02:00:00:00:00:01', [{ address: '192.168.0.10', mask: '255.255.255.0' }]);
  const start = dice.oneOf([startOcd, startAi25]);
  const make = (serial) => start({ on: lan, address: ADDRESS, serial, bootMs: BOOT_MS, turns: 100.25 });
  const encoder = await make(1);
  const run = { encoder, impostor: undefined, faults: [], bugs: [], history: [] };
  encoder.exchanges.listen((exchange) => run.result ?? run.history.push({ ...holdings(encoder), exchange }));

  const links = new LinkFaults(dice);
  links.struck.listen((fault) => run.faults.push(fault));
  const workbench = await createWorkbench({
    home,
    host: { ...plainHost, log: (level, message) => level === 'error' && run.bugs.push(message) },
    site: { id: 'real', network: links.wrap(pc) },
  });
  const call = (name, input) => outcomeOf(workbench.call(name, input));
  /** As a user would, tries again what only reads. */
  const persist = async (name, input) => {
    for (let tries = 1; ; tries++) {
      const result = await outcomeOf(workbench.request(name, input));
      if (result.ok || result.problem.code === 'other-device' || tries === MAX_TRIES) return result;
    }
  };

  // The window watches a device while it writes to it. The command line does not.
  const deviceId = dice.below(2)
    ? (await call('networks.addAddress', { siteId: 'real', address: ADDRESS }))[0]
    : (await call('devices.connect', { address: ADDRESS })).id;
  links.percent = dice.oneOf([0, 1, 3, 8]);
  const intent = chooseIntent(dice);
  const offer = await persist('writes.plan', { deviceId, intent });

  const ended = new AbortController();
  let overAt = 0;
  const mishaps = [dice.oneOf(Object.keys(MISHAPS)), dice.oneOf(['none', 'none', 'power loss'])].map(
    (mishap) => {
      const lasts = dice.oneOf([0, 200, 2500, 5000]);
      const moment = aim(dice, encoder, offer.value.plan.steps, ended.signal, () => {
        run.faults.push(mishap);
        overAt = Math.max(overAt, performance.now() + lasts + 2 * BOOT_MS);
        MISHAPS[mishap](encoder, lasts, async () => (run.impostor = await make(2)));
      });
      return `${mishap} for ${lasts} ms ${moment}`;
    },
  );
  run.story = `${start.name}, ${mishaps.join(', ')}, ${links.percent}% link faults`;
  run.result = await call('writes.run', { offerId: offer.value.id });
  ended.abort();

  links.percent = 0;
  await vi.advanceTimersByTimeAsync(Math.max(0, overAt - performance.now()));
  run.reading = await persist('devices.read', { deviceId, keys: Object.keys(holdings(encoder).saved) });
  run.view = (await call('devices.list')).views.find(({ id }) => id === deviceId);
  run.atLast = holdings(encoder);

  await outcomeOf(Promise.all([workbench.close(), encoder.close(), run.impostor?.close()]));
  vi.clearAllTimers();
  return run;
}

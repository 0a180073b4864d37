import { addressText } from '@shared/cip/address';
import type { SourceView, TrendState } from '@shared/contract/trend';
import { stepText } from '@shared/encoders/plan';
import { invalid, refused } from '@shared/problem';
import { Signal } from '@shared/timing';
import { SECOND } from '@shared/trend/samples';
import type { Track } from '@shared/trend/track';
import { watchFlags, type Watch } from '@shared/trend/trigger';
import type { TrendSettings } from '@shared/trend/ways';
import type { Device } from '../devices/device';
import type { Writes } from '../writes/writes';
import type { Captures } from './captures';
import { FaultCatcher } from './fault-catcher';
import { History } from './history';
import { Recorder } from './recorder';
import { Source } from './source';

/** Triggers see the samples at least this often, also with no window. */
const FLUSH_MS = 100;

/** Every running trend, with the one recording and the one trigger that they share. */
export class Trends {
  readonly history = new History();
  readonly catcher: FaultCatcher;
  readonly changed = new Signal();
  private readonly sources = new Map<Device, Source>();
  private readonly stopping = new Set<Promise<void>>();
  private recorder: Recorder | undefined;
  private flushing: NodeJS.Timeout | undefined;

  constructor(
    private readonly captures: Captures,
    writes: Writes,
  ) {
    this.catcher = new FaultCatcher(this.history, captures, () => this.changed.emit());
    this.markFlags();
    this.markWrites(writes);
  }

  state(): TrendState {
    const sources = [...this.sources.values()].map((source) => source.view());
    return {
      sources,
      recording: this.recorder?.view(),
      trigger: { ...this.catcher.view },
      captures: this.captures.names,
    };
  }

  source(device: Device): Source {
    const source = this.sources.get(device);
    if (source) return source;
    throw invalid('not-trended', 'That device is not being trended.', { remedy: 'Start its trend first.' });
  }

  async start(device: Device, settings: TrendSettings): Promise<SourceView> {
    const earlier = this.sources.get(device);
    const source = new Source(device, settings, this.history);
    this.sources.set(device, source);
    this.flushing ??= setInterval(() => this.history.flush(), FLUSH_MS);
    source.changed.listen(() => this.changed.emit());
    source.lost.listen((time) => this.catcher.connectionLost(source.name, time));
    this.changed.emit();
    try {
      await Promise.all([...this.stopping, earlier?.stop()]);
      await source.start();
    } catch (error) {
      if (this.sources.get(device) === source) await this.stop(device);
      throw error;
    }
    await source.poll(earlier?.view().polledKeys ?? []).catch(() => undefined);
    return source.view();
  }

  /** The recording ends with the last trend. */
  async stop(device: Device): Promise<void> {
    const stopping = this.sources.get(device)?.stop();
    if (!stopping) return;
    this.sources.delete(device);
    this.stopping.add(stopping);
    this.changed.emit();
    if (this.sources.size === 0) {
      clearInterval(this.flushing);
      this.flushing = undefined;
      await this.recorder?.stop();
    }
    await stopping.finally(() => this.stopping.delete(stopping));
  }

  async record(path: string, seconds: number | undefined): Promise<void> {
    const check = (): void => {
      if (this.recorder?.view().running)
        throw refused('recording', 'A recording is running already.', { remedy: 'Stop it first.' });
      if (this.sources.size === 0)
        throw invalid('not-trended', 'There is nothing to record.', { remedy: 'Start a trend first.' });
    };
    check();
    const from = this.history.now();
    const recorder = await Recorder.start(this.history, path, {
      from,
      to: seconds && from + Math.round(seconds * SECOND),
    });
    // Of two requests that came at once, the later one holds.
    await this.recorder?.stop();
    this.recorder = recorder;
    void recorder.ended.then(() => this.changed.emit());
    this.changed.emit();
  }

  async endRecording(): Promise<TrendState['recording']> {
    const { recorder } = this;
    await recorder?.stop();
    this.recorder = undefined;
    this.changed.emit();
    return recorder?.view();
  }

  /** Refuses the file that is being recorded to: writing it again would destroy the recording. */
  checkNotRecording(path: string): void {
    const recording = this.recorder?.view();
    if (recording?.running && recording.path === path) {
      throw refused('recording', 'That file is being recorded to.', { remedy: 'Choose another name.' });
    }
  }

  clear(): void {
    if (this.recorder?.view().running || this.catcher.view.capturing) {
      throw refused(
        'recording',
        'The chart cannot be cleared while its samples are being written to a file.',
      );
    }
    this.history.clear();
  }

  async close(): Promise<void> {
    await Promise.all([...this.sources.keys()].map((device) => this.stop(device)));
    await Promise.all([...this.stopping, this.catcher.disarm(), this.recorder?.stop()]);
  }

  /** At most one mark a second for each track, since a flag at its limit flickers. */
  private markFlags(): void {
    const watches = new WeakMap<Track, { watch: Watch; markedAt: number }>();
    this.history.appended.listen(({ track, samples }) => {
      const entry = watches.get(track) ?? { watch: watchFlags(track.info), markedAt: -Infinity };
      watches.set(track, entry);
      for (const { time, text } of entry.watch(samples)) {
        if (time - entry.markedAt < SECOND) continue;
        entry.markedAt = time;
        this.history.mark({ time, kind: 'fault', device: track.info.device, text });
      }
    });
  }

  private markWrites(writes: Writes): void {
    const began = new WeakMap<Device, number>();
    writes.started.listen(({ device }) => {
      const source = this.sources.get(device);
      if (source) this.catcher.writeBegan(source.name);
      began.set(device, this.history.now());
    });
    writes.ended.listen(({ device, title, result }) => {
      this.catcher.writeEnded(addressText(device.address));
      const source = this.sources.get(device);
      if (!source) return;
      // The device is busy until the plan has returned.
      setImmediate(() => source.followScaling());
      const steps = result?.steps
        .filter(({ outcome }) => outcome !== 'skipped' && outcome !== 'failed')
        .map(({ step }) => step);
      if (steps?.length === 0) return;
      const kind = steps?.some((step) => step.kind === 'preset') ? 'preset' : 'write';
      const text = steps ? steps.map(stepText).join(', ') : title;
      this.history.mark({ time: began.get(device) ?? this.history.now(), kind, device: source.name, text });
    });
  }
}

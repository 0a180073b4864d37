import { join } from 'node:path';
import { z } from 'zod';
import { requests, type ApiEvent, type Bridge, type Call, type RequestName } from '@shared/api';
import type { Handlers } from '@shared/contract/request';
import { attemptAsync, invalid, isFailure } from '@shared/problem';
import { Signal } from '@shared/timing';
import type { DemoPlant } from '../links/demo-plant';
import type { Site } from '../links/site';
import { addressingHandlers } from './addressing/handlers';
import type { Context, Emit } from './context';
import { DeviceNetBuses } from './devicenet/buses';
import { deviceNetHandlers } from './devicenet/handlers';
import { Devices } from './devices/devices';
import { devicesHandlers } from './devices/handlers';
import type { Host } from './host';
import { journalHandlers } from './journal/handlers';
import { EdsLibrary } from './library/eds-library';
import { libraryHandlers } from './library/handlers';
import { messagesHandlers } from './messages/handlers';
import { Traffic } from './messages/traffic';
import { networksHandlers } from './networks/handlers';
import { Segments } from './networks/segments';
import { Sites } from './networks/sites';
import { plantHandlers } from './plant/handlers';
import { projectHandlers } from './project/handlers';
import { openSettings } from './settings';
import { FileGrants } from './shell/file-grants';
import { shellHandlers } from './shell/handlers';
import { trendHandlers } from './trend/handlers';
import { writesHandlers } from './writes/handlers';
import { Journal } from './writes/journal';
import { Writes } from './writes/writes';

export interface WorkbenchOptions {
  home: string;
  host: Host;
  site: Site;
  openDemo: () => Promise<DemoPlant>;
}

/** Every use case, behind the one API. The window, `serve` and the command line are faces on it. */
export interface Workbench extends Bridge {
  call: Call;
  /** The command line grants the files that its arguments name. */
  files: FileGrants;
  close(): Promise<void>;
}

function allHandlers(context: Context): Handlers<typeof requests> {
  return {
    ...networksHandlers(context),
    ...devicesHandlers(context),
    ...writesHandlers(context),
    ...journalHandlers(context),
    ...libraryHandlers(context),
    ...messagesHandlers(context),
    ...addressingHandlers(context),
    ...trendHandlers(context),
    ...projectHandlers(context),
    ...deviceNetHandlers(context),
    ...plantHandlers(context),
    ...shellHandlers(context),
  };
}

function checkedInput(name: string, input: unknown): unknown {
  if (!Object.hasOwn(requests, name))
    throw invalid('bad-request', `There is no request "${name.slice(0, 80)}".`);
  const parsed = requests[name as RequestName].input.safeParse(input);
  if (parsed.success) return parsed.data;
  throw invalid('bad-request', `The input of ${name} is not valid.`, {
    cause: z.prettifyError(parsed.error),
  });
}

export async function createWorkbench({ home, host, site, openDemo }: WorkbenchOptions): Promise<Workbench> {
  const events = new Signal<ApiEvent>();
  const emit: Emit = (name, payload) => events.emit({ name, payload } as ApiEvent);
  const closers: (() => Promise<void> | void)[] = [];
  const logError = (what: string, error: unknown): void => {
    if (isFailure(error)) host.log('warn', `${what}: ${error.message}`);
    else host.log('error', `${what}: ${error instanceof Error ? error.stack : String(error)}`);
  };
  const dispatch = async (name: string, input: unknown): Promise<unknown> => {
    try {
      const checked = checkedInput(name, input);
      return await (handlers[name as RequestName] as (input: unknown) => unknown)(checked);
    } catch (error) {
      logError(name, error);
      throw error;
    }
  };
  const call: Call = (name, ...[input]) => dispatch(name, input) as never;

  const [settings, library] = await Promise.all([openSettings(home), EdsLibrary.open(join(home, 'eds'))]);
  const traffic = new Traffic();
  const sites = new Sites(site, openDemo, traffic);
  const buses = new DeviceNetBuses();
  const journal = new Journal(join(home, 'journal.jsonl'));
  const devices = new Devices({ library, settings, buses, emit, logError });
  const segments = new Segments(devices, emit);
  const writes = new Writes(journal, emit);
  const files = new FileGrants();
  const onClose: Context['onClose'] = (work) => void closers.push(work);
  const handlers = allHandlers({
    home,
    host,
    files,
    settings,
    library,
    journal,
    traffic,
    sites,
    buses,
    segments,
    devices,
    writes,
    emit,
    call,
    onClose,
  });

  const shutDown = async (): Promise<void> => {
    const stages = [
      () => writes.finished(),
      ...closers,
      () => segments.closeAll(),
      () => buses.close(),
      () => sites.closeDemo(),
    ];
    for (const stage of stages) {
      await Promise.resolve()
        .then(stage)
        .catch((error: unknown) => logError('closing', error));
    }
  };
  let closing: Promise<void> | undefined;
  return {
    call,
    files,
    request: (name, input) => attemptAsync(() => dispatch(name, input)),
    onEvent: (listener) => events.listen(listener),
    close: () => (closing ??= shutDown()),
  };
}

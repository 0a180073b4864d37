import { hexCode, malformed, NO_BYTES } from '@shared/bytes';
import type { CipChannel, RequestOptions } from '@shared/cip/channel';
import { Service, Status } from '@shared/cip/codes';
import { CONNECTION_MANAGER, encodeUnconnectedSend } from '@shared/cip/connection-manager';
import { encodeRequest, type CipReply } from '@shared/cip/message';
import { encodeSegments, type CipPath, type Hop } from '@shared/cip/path';
import { refusalProblem } from '@shared/cip/status';
import { Failure } from '@shared/problem';
import type { EnipSession } from './session';

/** Longer than the 3 s that we grant the router, so that its own verdict arrives first. */
export const ROUTED_TIMEOUT_MS = 4000;

/** The extended status with which a bridge says that nothing answered behind it. */
export const TARGET_SILENT = 0x0204;

/** Messaging with a device behind a bridge, by Unconnected Send. Closing it closes the session. */
export class RoutedChannel implements CipChannel {
  private readonly route: Uint8Array;

  constructor(
    private readonly session: EnipSession,
    route: readonly Hop[],
  ) {
    this.route = encodeSegments(route);
  }

  get generation(): number {
    return this.session.generation;
  }

  async request(
    service: number,
    path: CipPath,
    data = NO_BYTES,
    options?: RequestOptions,
  ): Promise<CipReply> {
    const carried = encodeUnconnectedSend(encodeRequest({ service, path, data }), this.route);
    const reply = await this.session.request(Service.UnconnectedSend, CONNECTION_MANAGER, carried, options);
    if (reply.service === service) return reply;
    if (reply.status === Status.Success)
      throw malformed(`service ${hexCode(service)} was answered as ${hexCode(reply.service)}`);
    // The router speaks for itself: the device never answered.
    const problem = { ...refusalProblem(reply), message: 'The bridge could not reach the device.' };
    const silent = reply.extendedStatus[0] === TARGET_SILENT;
    throw new Failure({ ...problem, kind: 'no-answer', code: silent ? 'timeout' : 'no-route' });
  }

  close(): Promise<void> {
    return this.session.close();
  }
}

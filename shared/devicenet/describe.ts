import { hexCode, toHex } from '../bytes';
import { serialText } from '../cip/identity';
import { pathText } from '../cip/path';
import { statusText } from '../cip/status';
import { serviceName } from '../messages/catalog';
import { attempt } from '../problem';
import { Choice, DeviceNetService } from './connections';
import { fragmentCount, FragmentType, fragmentType } from './fragments';
import { CanId, splitCanId, type CanFrame, type Identifier } from './identifier';
import { decodeHeader, decodeReplyBody, decodeRequestBody, REPLY_BIT } from './message';
import { decodeCheck } from './network-access';

export interface FrameDescription {
  /** MAC IDs, as far as the frame tells them. */
  from?: number;
  to?: number;
  summary: string;
  /** An error reply. */
  failed?: boolean;
}

type Text = Pick<FrameDescription, 'summary' | 'failed'>;

const IO_NAMES: Record<string, string> = {
  '1/12': 'Multicast poll response',
  '1/13': 'Change of state or cyclic data',
  '1/14': 'Strobe response',
  '1/15': 'Poll response',
  '2/0': 'Strobe command',
  '2/1': 'Multicast poll command',
  '2/2': 'Change of state acknowledgement',
  '2/5': 'Poll command',
};

const words = (...parts: string[]): string => parts.filter(Boolean).join(' ');

function nameOf(service: number, ucmm: boolean): string {
  if (service === DeviceNetService.Open) return ucmm ? 'Open connection' : 'Allocate';
  if (service === DeviceNetService.Close) return ucmm ? 'Close connection' : 'Release';
  return serviceName(service);
}

function choiceText(choice: number): string {
  const chosen = Object.entries(Choice).filter(([, bit]) => choice & bit);
  return chosen.map(([name]) => name).join(' + ');
}

/** A single frame does not tell its connection's body format. Group 2 Only nodes mostly use 8/8. */
function describeBody(body: Uint8Array, { group, messageId }: Identifier): Text {
  const service = (body[0] ?? 0) & ~REPLY_BIT;
  const name = nameOf(service, group === 3 && messageId >= 5);
  const reply = decodeReplyBody(body, service);
  if (reply?.status) {
    return { summary: `Error ${hexCode(reply.status)}: ${statusText(reply.status).name}`, failed: true };
  }
  if (reply) return { summary: words(name, 'reply', toHex(reply.data, ' ')) };
  const request = attempt(() => decodeRequestBody(body, '8/8'));
  if (group !== 2 || !request.ok) return { summary: words(name, toHex(body.subarray(1), ' ')) };
  const { path, data } = request.value;
  if (service === DeviceNetService.Allocate || service === DeviceNetService.Release) {
    return { summary: words(name, choiceText(data[0] ?? 0)) };
  }
  return { summary: words(name, pathText(path), toHex(data, ' ')) };
}

function describeFragment(byte: number, data: Uint8Array, identifier: Identifier): Text {
  const count = fragmentCount(byte);
  switch (fragmentType(byte)) {
    case FragmentType.First:
      return { summary: `First fragment: ${describeBody(data, identifier).summary}` };
    case FragmentType.Middle:
      return { summary: `Fragment ${count}: ${toHex(data, ' ')}` };
    case FragmentType.Last:
      return { summary: `Last fragment ${count}: ${toHex(data, ' ')}` };
    default:
      return data[0]
        ? { summary: `Fragment ${count} refused: too much data`, failed: true }
        : { summary: `Fragment ${count} acknowledged` };
  }
}

/** One frame in words. It takes any frame, and needs none of those before it. */
export function describeFrame({ id, data }: CanFrame): FrameDescription {
  const identifier = splitCanId(id);
  if (!identifier) return { summary: words('Offline connection set', toHex(data, ' ')) };
  const { group, messageId, macId } = identifier;
  const toSlave = group === 2 && [2, 4, 5, 6].includes(messageId);
  const named = toSlave ? { to: macId } : { from: macId };

  const check = id === CanId.duplicateMacCheck(macId) ? decodeCheck(data) : undefined;
  if (check) {
    const what = check.response ? `MAC ID ${macId} is taken` : 'Duplicate MAC ID check';
    return { ...named, summary: `${what}: vendor ${check.vendorId}, serial ${serialText(check.serial)}` };
  }
  const io = IO_NAMES[`${group}/${messageId}`];
  const [head, byte] = data;
  if (io || group === 1 || head === undefined || byte === undefined) {
    return { ...named, summary: words(io ?? `Group ${group} message ${messageId}`, toHex(data, ' ')) };
  }
  const header = decodeHeader(head);
  const text = header.fragmented
    ? describeFragment(byte, data.subarray(2), identifier)
    : describeBody(data.subarray(1), identifier);
  return { from: header.macId, to: header.macId, ...named, ...text };
}

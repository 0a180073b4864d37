import type { FamilyId, Physical } from '../encoders/family';
import { parsePhysical } from '../encoders/resolution';
import { invalid, type Failure } from '../problem';
import { excerpt } from '../text';

/** Code 2 of the AI25's ordering table: multi-turn bits, then single-turn bits. */
const RESOLUTIONS = [
  ...[10, 12, 13, 14, 16, 17, 18, 19, 20, 22].map((bits) => `00${bits}`),
  ...[12, 13, 14, 16, 17, 18, 19, 20].map((bits) => `12${bits}`),
];
const ETHERNET_IP = 'W';

function badCode(text: string, cause: string): Failure {
  return invalid(
    'bad-order-code',
    `"${excerpt(text.trim())}" is not the order code of an AI25 for EtherNet/IP.`,
    {
      cause,
      remedy: 'Copy it from the type label, such as AI25 1213 1 2 W 2 R.',
    },
  );
}

/** The physical resolution in an AI25's order code. What follows the resolution may be left out. */
export function parseOrderCode(text: string): Physical {
  // On a type label, I looks like 1 or l.
  const plain = text.toUpperCase().replace(/[^A-Z0-9]/g, '');
  const [, resolution, rest = ''] = /^A[I1L]25(\d{4})(.*)$/.exec(plain) ?? [];
  if (!resolution) throw badCode(text, 'It begins with AI25 and four digits for the resolution.');
  if (!RESOLUTIONS.includes(resolution))
    throw badCode(text, `The resolution is one of ${RESOLUTIONS.join(', ')}, not ${resolution}.`);
  const protocol = rest.charAt(2);
  if (protocol && protocol !== ETHERNET_IP)
    throw badCode(text, `Its protocol code is ${protocol}, and EtherNet/IP is ${ETHERNET_IP}.`);
  return { stepsPerTurn: 2n ** BigInt(resolution.slice(2)), turns: 2n ** BigInt(resolution.slice(0, 2)) };
}

/** Reads `STEPSxTURNS`, or for an AI25 its order code. */
export function parseTypeLabel(familyId: FamilyId | undefined, text: string): Physical {
  return familyId === 'ai25' && /^\s*a/i.test(text) ? parseOrderCode(text) : parsePhysical(text);
}

import { ByteReader, hexCode, toHex } from '../bytes';
import { ClassId, Service } from '../cip/codes';
import { decodeForwardClose, decodeForwardOpen, decodeForwardOpenReply } from '../cip/connection-manager';
import { readIdentity, revisionText, serialText } from '../cip/identity';
import type { CipRequest } from '../cip/message';
import { attempt } from '../problem';

/** The structures that the workbench itself exchanges. */
const STRUCTURES: readonly {
  classId: number;
  service: number;
  request?: (data: Uint8Array) => string;
  reply: (data: Uint8Array) => string;
}[] = [
  {
    classId: ClassId.ConnectionManager,
    service: Service.ForwardOpen,
    request: (data) => {
      const { transport, toOriginator, path } = decodeForwardOpen(data);
      return `class ${transport & 15}, RPI ${toOriginator.rpiUs / 1000} ms, path ${toHex(path, ' ')}`;
    },
    reply: (data) => {
      const { triad, toOriginatorId, toOriginatorApiUs } = decodeForwardOpenReply(data);
      const flow = `T->O id ${hexCode(toOriginatorId, 8)}, interval ${toOriginatorApiUs / 1000} ms`;
      return `connection ${hexCode(triad.connectionSerial, 4)} is open, ${flow}`;
    },
  },
  {
    classId: ClassId.ConnectionManager,
    service: Service.ForwardClose,
    request: (data) => `connection ${hexCode(decodeForwardClose(data).connectionSerial, 4)}`,
    reply: (data) => `connection ${hexCode(new ByteReader(data).u16(), 4)} is closed`,
  },
  {
    classId: ClassId.Identity,
    service: Service.GetAttributesAll,
    reply: (data) => {
      const identity = readIdentity(new ByteReader(data));
      const { productName, vendorId, productCode, serial, status } = identity;
      const key = `vendor ${vendorId}, product ${productCode}, revision ${revisionText(identity)}`;
      return `${productName}, ${key}, serial ${serialText(serial)}, status ${hexCode(status, 4)}`;
    },
  },
];

/** The data of a request or of its reply in words, where it is a structure that we know. */
export function structureText(
  { service, path }: CipRequest,
  side: 'request' | 'reply',
  data: Uint8Array,
): string | undefined {
  const read = STRUCTURES.find((each) => each.classId === path.classId && each.service === service)?.[side];
  const text = read && attempt(() => read(data));
  return text?.ok ? text.value : undefined;
}

import type { CipRequest } from '../cip/message';
import type { TypeName } from '../cip/types';
import type { Message } from '../contract/messages';
import { Service } from '../cip/codes';
import { excerpt } from '../text';
import { serviceName, type Catalog } from './catalog';
import { dataTextOrHex } from './data';
import { structureText } from './structures';

/** A line shows no more of the data. */
export const DATA_CHARACTERS = 120;

/** What a request addresses, with the data that went either way: `Identity 1, Vendor ID = 354`. */
function subjectText({ path }: CipRequest, data: Uint8Array, catalog: Catalog): string {
  const name = catalog.pathName(path);
  if (data.length === 0) return name;
  return `${name} = ${excerpt(dataTextOrHex(catalog.attribute(path)?.type, data), DATA_CHARACTERS)}`;
}

export function requestText(request: CipRequest, catalog: Catalog): string {
  const { service, path, data } = request;
  const subject = structureText(request, 'request', data) ?? subjectText(request, data, catalog);
  return `${serviceName(service, path.classId)}: ${subject}`;
}

export function replyText(request: CipRequest, data: Uint8Array, catalog: Catalog): string {
  return structureText(request, 'reply', data) ?? subjectText(request, data, catalog);
}

export function messageText(message: Message, catalog: Catalog): string {
  const way = [message.connected && 'connected', message.route && `route ${message.route}`].filter(Boolean);
  const text = requestText(message, catalog.at(message.route));
  return way.length > 0 ? `${text} (${way.join(', ')})` : text;
}

/** The type of a reply's data, where the catalog knows it. */
export function replyType({ service, path, route }: Message, catalog: Catalog): TypeName | undefined {
  return service === Service.GetAttributeSingle ? catalog.at(route).attribute(path)?.type : undefined;
}

import { hexCode } from '../bytes';
import { parseRoute } from '../cip/address';
import type { CipRequest } from '../cip/message';
import type { TypeName } from '../cip/types';
import { parseInteger } from '../numbers';
import { attempt, invalid, type Problem } from '../problem';
import { excerpt } from '../text';
import { needsAttribute, servicesOf, type Catalog, type Named } from './catalog';
import { encodeData } from './data';

/** What an unconnected message holds, less the longest path. */
export const MAX_DATA_BYTES = 490;
const HIGHEST_SERVICE = 0x7f;

/** The message editor's fields, as typed. */
export interface MessageForm {
  service: string;
  classId: string;
  instance: string;
  attribute: string;
  dataType: TypeName;
  data: string;
  connected: boolean;
  /** From the device on to another behind it. Empty for the device itself. */
  route: string;
}

export type FormField = Exclude<keyof MessageForm, 'dataType' | 'connected'>;

export interface FormReading {
  /** Set where no field has a problem. */
  request?: CipRequest;
  /** The numbers that could be read, so that later fields can offer their names. */
  codes: Partial<Record<'service' | 'classId' | 'instance' | 'attribute', number>>;
  problems: Partial<Record<FormField, Problem>>;
}

export const INSTANCES: Named[] = [{ code: 0, name: 'Class' }];

/** How a list offers a name. `readCode` reads it back. */
export function optionText({ code, name }: Named): string {
  return name.endsWith(hexCode(code)) ? name : `${name} (${hexCode(code)})`;
}

const squeezed = (name: string): string => name.toLowerCase().replace(/[\s_/-]/g, '');

/** Reads a number, a name in any spelling, or both as `optionText` writes them. */
function readCode(what: string, text: string, names: readonly Named[], highest: number): number {
  if (text.trim() === '') throw invalid('missing', `Enter the ${what}.`);
  const number = attempt(() => parseInteger(text));
  if (number.ok) {
    if (number.value >= 0n && number.value <= highest) return Number(number.value);
    throw invalid('out-of-range', `The ${what} is a number from 0 to ${hexCode(highest)}.`);
  }
  const wanted = squeezed(text);
  const [found, other] = names.filter((each) => [each.name, optionText(each)].map(squeezed).includes(wanted));
  if (found && !other) return found.code;
  throw invalid('unknown-name', `"${excerpt(text)}" names ${other ? 'more than one' : 'no'} ${what}.`, {
    remedy: 'Choose from the list, or enter a number: 35 is decimal, 0x23 is hex.',
  });
}

function readData({ dataType, data }: MessageForm): Uint8Array {
  const bytes = encodeData(dataType, data);
  if (bytes.length <= MAX_DATA_BYTES) return bytes;
  throw invalid('too-long', `The data has ${bytes.length} bytes, and a message holds ${MAX_DATA_BYTES}.`);
}

export function readForm(form: MessageForm, catalog: Catalog): FormReading {
  const problems: FormReading['problems'] = {};
  const field = <T>(name: FormField, read: () => T): T | undefined => {
    const result = attempt(read);
    if (result.ok) return result.value;
    problems[name] = result.problem;
    return undefined;
  };

  const classId = field('classId', () => readCode('class', form.classId, catalog.classes(), 0xffff));
  const service = field('service', () =>
    readCode('service', form.service, servicesOf(classId), HIGHEST_SERVICE),
  );
  const instance = field('instance', () => readCode('instance', form.instance, INSTANCES, 0xffffffff));
  const object = classId === undefined || instance === undefined ? undefined : { classId, instance };
  const attribute =
    form.attribute.trim() !== '' || needsAttribute(service ?? 0)
      ? field('attribute', () =>
          readCode('attribute', form.attribute, object ? catalog.attributes(object) : [], 0xffff),
        )
      : undefined;
  const data = field('data', () => readData(form));
  if (form.route.trim() !== '') field('route', () => parseRoute(form.route));

  const complete = object && service !== undefined && data && Object.keys(problems).length === 0;
  const request = complete ? { service, path: { ...object, attribute }, data } : undefined;
  return { request, codes: { service, classId, instance, attribute }, problems };
}

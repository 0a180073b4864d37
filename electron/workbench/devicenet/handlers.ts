import type { deviceNetRequests } from '@shared/contract/devicenet';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function deviceNetHandlers(_context: Context): Handlers<typeof deviceNetRequests> {
  return {};
}

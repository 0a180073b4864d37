import type { plantRequests } from '@shared/contract/plant';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function plantHandlers(_context: Context): Handlers<typeof plantRequests> {
  return {};
}

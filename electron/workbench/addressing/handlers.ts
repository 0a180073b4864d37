import type { addressingRequests } from '@shared/contract/addressing';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function addressingHandlers(_context: Context): Handlers<typeof addressingRequests> {
  return {};
}

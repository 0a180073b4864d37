import type { libraryRequests } from '@shared/contract/library';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function libraryHandlers(_context: Context): Handlers<typeof libraryRequests> {
  return {};
}

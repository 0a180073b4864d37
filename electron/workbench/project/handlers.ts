import type { projectRequests } from '@shared/contract/project';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function projectHandlers(_context: Context): Handlers<typeof projectRequests> {
  return {};
}

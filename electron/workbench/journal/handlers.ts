import type { journalRequests } from '@shared/contract/journal';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function journalHandlers(_context: Context): Handlers<typeof journalRequests> {
  return {};
}

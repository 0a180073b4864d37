import type { messagesRequests } from '@shared/contract/messages';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function messagesHandlers(_context: Context): Handlers<typeof messagesRequests> {
  return {};
}

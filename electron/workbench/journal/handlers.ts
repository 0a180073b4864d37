import type { journalRequests } from '@shared/contract/journal';
import type { Handlers } from '@shared/contract/request';
import type { Context } from '../context';

export function journalHandlers({ journal, emit }: Context): Handlers<typeof journalRequests> {
  journal.changed.listen((entry) => emit('journal.changed', entry));
  return { 'journal.list': () => journal.entries() };
}

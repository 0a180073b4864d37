import type { JournalEntry } from '../encoders/journal-entry';
import { nothing, returns } from './request';

export const journalRequests = {
  /** Oldest first. */
  'journal.list': returns<JournalEntry[]>().given(nothing),
};

export type JournalEvents = {
  /** An entry is new, or has its outcome now. */
  'journal.changed': JournalEntry;
};

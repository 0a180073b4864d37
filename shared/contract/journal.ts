export const journalRequests = {};

export type JournalEvents = Record<never, never>;

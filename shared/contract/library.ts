export const libraryRequests = {};

export type LibraryEvents = Record<never, never>;

export const shellRequests = {};

export type ShellEvents = Record<never, never>;

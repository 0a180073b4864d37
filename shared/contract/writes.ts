export const writesRequests = {};

export type WritesEvents = Record<never, never>;

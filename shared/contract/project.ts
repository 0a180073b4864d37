export const projectRequests = {};

export type ProjectEvents = Record<never, never>;

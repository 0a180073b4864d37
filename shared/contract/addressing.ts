export const addressingRequests = {};

export type AddressingEvents = Record<never, never>;

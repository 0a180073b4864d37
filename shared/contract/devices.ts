export const devicesRequests = {};

export type DevicesEvents = Record<never, never>;

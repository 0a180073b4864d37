export const deviceNetRequests = {};

export type DeviceNetEvents = Record<never, never>;

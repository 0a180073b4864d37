export const networksRequests = {};

export type NetworksEvents = Record<never, never>;

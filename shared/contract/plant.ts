export const plantRequests = {};

export type PlantEvents = Record<never, never>;

export const trendRequests = {};

export type TrendEvents = Record<never, never>;

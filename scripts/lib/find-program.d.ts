export const QUIET_CHROMIUM: string[];
export function findChromium(): string | undefined;
export function findElectron(): string | undefined;

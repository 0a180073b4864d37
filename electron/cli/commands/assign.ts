import type { Command } from 'commander';

export function registerAssign(_program: Command): void {}

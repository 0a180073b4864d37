import type { Command } from 'commander';

export function registerEds(_program: Command): void {}

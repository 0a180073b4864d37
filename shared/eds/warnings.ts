import type { EdsWarning } from './description';
import { EDS_LIMITS } from './limits';

/** Collects a file's mistakes. */
export class Warnings {
  private readonly kept: EdsWarning[] = [];
  private further = 0;

  add(line: number, message: string): void {
    const last = this.kept.at(-1);
    if (last?.line === line && last.message === message) return;
    if (this.kept.length < EDS_LIMITS.warnings) this.kept.push({ line, message });
    else this.further++;
  }

  inLineOrder(): EdsWarning[] {
    const sorted = this.kept.toSorted((a, b) => a.line - b.line);
    const line = sorted.at(-1)?.line ?? 1;
    if (this.further > 0) sorted.push({ line, message: `${this.further} more warnings are not listed.` });
    return sorted;
  }
}

import type { ReactNode } from 'react';

export function TrendActivity(): ReactNode {
  return null;
}

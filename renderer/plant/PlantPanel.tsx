import type { ReactNode } from 'react';

export function PlantPanel(): ReactNode {
  return null;
}

import type { ReactNode } from 'react';

export function AddressingScreen(): ReactNode {
  return null;
}

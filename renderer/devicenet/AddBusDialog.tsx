import type { ReactNode } from 'react';

export function AddBusDialog(_props: { onClose: () => void }): ReactNode {
  return null;
}

import type { DocumentState } from '../contract/shell';

export const PRODUCT_NAME = 'Encoder Workbench';

export function windowTitle({ title, unsaved }: DocumentState): string {
  return title ? `${unsaved ? '• ' : ''}${title} – ${PRODUCT_NAME}` : PRODUCT_NAME;
}

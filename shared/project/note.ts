/** A remark on values. With an error they cannot be used. */
export interface Note {
  level: 'error' | 'warning' | 'info';
  message: string;
}

export const error = (message: string): Note => ({ level: 'error', message });
export const warning = (message: string): Note => ({ level: 'warning', message });
export const info = (message: string): Note => ({ level: 'info', message });

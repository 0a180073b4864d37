import type { ReactNode } from 'react';
import type { DeviceView } from '@shared/contract/devices';

export function DeviceNetTab(_props: { device: DeviceView }): ReactNode {
  return null;
}

import type { PlantAction, PlantDevice } from '@shared/contract/plant';
import type { Site } from './site';

/** A simulated machine, as the workbench sees it. Only an entry point knows the simulator behind it. */
export interface DemoPlant {
  site: Site;
  devices(): PlantDevice[];
  /** Does not wait for a device to start. */
  control(id: string, action: PlantAction): Promise<void>;
  close(): Promise<void>;
}

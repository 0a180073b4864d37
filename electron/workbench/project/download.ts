import type { Download } from '@shared/contract/project';
import { downloadKeys, planDownload, type DownloadOptions } from '@shared/project/download';
import { kindOf } from '@shared/project/planned';
import type { PlannedDevice, Project } from '@shared/project/project';
import type { Device } from '../devices/device';
import type { Writes } from '../writes/writes';
import { describeAsPlanned } from './read-device';

/** Reads the device, and offers the plan that gives it the planned values. It changes nothing. */
export async function offerDownload(
  writes: Writes,
  device: Device,
  { project, planned }: { project: Project; planned: PlannedDevice },
  options: DownloadOptions,
): Promise<Download> {
  await describeAsPlanned(device, project, planned);
  const target = {
    planned,
    kind: kindOf(project, planned),
    live: { identity: device.identity, model: device.model },
  };
  const situation = await writes.situation(device, downloadKeys(target, options));
  const { plan, leftOut } = planDownload(target, situation, options);
  return { ...writes.offer(device, plan), leftOut };
}

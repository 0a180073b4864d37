import { z } from 'zod';
import type { DeviceDescription } from './description';

export const edsSummary = z.object({
  /** A digest of the text, so a file is the same one under any name, encoding and line ends. */
  id: z.string(),
  fileName: z.string(),
  vendorId: z.number(),
  vendorName: z.string(),
  deviceType: z.number(),
  productCode: z.number(),
  majorRevision: z.number(),
  minorRevision: z.number(),
  productName: z.string(),
  catalog: z.string(),
  fileRevision: z.string(),
  network: z.string(),
  parameterCount: z.number(),
  warningCount: z.number(),
});

/** What listing and matching need of an EDS. */
export type EdsSummary = z.output<typeof edsSummary>;

export function summarize(id: string, fileName: string, description: DeviceDescription): EdsSummary {
  const { parameters, warnings } = description;
  const counts = { parameterCount: parameters.length, warningCount: warnings.length };
  return edsSummary.parse({ ...description, ...counts, id, fileName });
}

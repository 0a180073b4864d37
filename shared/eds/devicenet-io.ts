import { ClassId } from '../cip/codes';
import type { Assemblies } from './layout';
import type { EdsAssembly, EdsDeviceNetIo } from './description';
import type { Entry } from './entry';
import { linkPath, type ParametersById } from './references';
import type { Sheet } from './sheet';

const Field = { size: 0, name: 3, path: 5 } as const;
/** The fields of `PollInfo` that number the default input and output. */
const POLL_DEFAULT = { input: 1, output: 2 } as const;

/** Reads [IO_Info]. The `Exa` entries restate the plain ones, so they count only where those are missing. */
export function readDeviceNetIo(
  sheet: Sheet,
  parameters: ParametersById,
  assemblies: Assemblies,
): EdsDeviceNetIo[] {
  const byInstance = new Map(assemblies.all().map((assembly) => [assembly.instance, assembly]));
  const assemblyOf = (entry: Entry): EdsAssembly | undefined => {
    const reference = entry.text(Field.path);
    if (/^(assem|variant)/i.test(reference)) return assemblies.resolve(entry, reference);
    const path = linkPath(entry, Field.path, parameters);
    return path?.classId === ClassId.Assembly ? byInstance.get(path.instance) : undefined;
  };

  return (['input', 'output'] as const).flatMap((direction) => {
    const form = sheet.numbered(direction).size > 0 ? '' : 'exa';
    const pollDefault = sheet.entry('ioinfo', `pollinfo${form}`)?.count(POLL_DEFAULT[direction]);
    return [...sheet.numbered(`${direction}${form}`)].map(([id, entry]) => {
      const assembly = assemblyOf(entry);
      return {
        direction,
        id,
        name: entry.label(Field.name) || entry.key,
        size: entry.count(Field.size) ?? assembly?.size ?? 0,
        assembly: assembly?.key,
        pollDefault: id === pollDefault,
      };
    });
  });
}

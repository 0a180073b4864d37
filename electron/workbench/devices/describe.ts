import { getAttribute, optional, type CipChannel } from '@shared/cip/channel';
import type { Identity } from '@shared/cip/identity';
import { decodeValue } from '@shared/cip/types';
import type { DeviceDescription } from '@shared/eds/description';
import { buildModel } from '@shared/encoders/build-model';
import { FAMILIES, ownDescription } from '@shared/encoders/families';
import type { Family, Physical, Role } from '@shared/encoders/family';
import { byRole, type DeviceModel } from '@shared/encoders/model';
import { parsePhysical } from '@shared/encoders/resolution';
import { attempt } from '@shared/problem';
import type { EdsLibrary, LibraryEds } from '../library/eds-library';
import type { DeviceChoices } from '../settings';

export interface Choices extends DeviceChoices {
  /** An EDS that is not in the library. */
  description?: DeviceDescription;
}

export interface Described {
  model: DeviceModel;
  /** The imported EDS, or the family's own. */
  description?: DeviceDescription;
  imported?: LibraryEds;
}

function read(channel: CipChannel, { classId }: Family, attribute: number): Promise<Uint8Array | undefined> {
  return optional(getAttribute(channel, { classId, instance: 1, attribute }));
}

async function answersLike(channel: CipChannel, family: Family): Promise<boolean> {
  for (const { attribute, size } of family.recognise.probes) {
    if ((await read(channel, family, attribute))?.length !== size) return false;
  }
  return true;
}

/** Tells the family by what the device answers. It only reads. */
async function detectFamily(
  channel: CipChannel,
  { vendorId, productName }: Identity,
): Promise<Family | undefined> {
  const all = Object.values(FAMILIES);
  const suspected = all.filter(
    ({ recognise }) => recognise.vendorId === vendorId || recognise.name?.test(productName),
  );
  for (const family of new Set([...suspected, ...all.filter(({ recognise }) => recognise.probesSuffice)])) {
    if (await answersLike(channel, family)) return family;
  }
  const { standard } = FAMILIES;
  const { attribute = 0, otherwise = 0 } = standard.roles.position ?? {};
  return (
    ((await read(channel, standard, attribute)) ?? (await read(channel, standard, otherwise))) && standard
  );
}

/** A standard encoder has only some of the profile's attributes. */
async function absentAttributes(channel: CipChannel, family: Family): Promise<number[]> {
  const absent: number[] = [];
  for (const { path } of family.id === 'standard' ? ownDescription(family.id).parameters : []) {
    if (path?.attribute !== undefined && !(await read(channel, family, path.attribute)))
      absent.push(path.attribute);
  }
  return absent;
}

async function readRole(channel: CipChannel, model: DeviceModel, role: Role): Promise<bigint | undefined> {
  const parameter = byRole(model, role);
  const data = parameter?.path && (await optional(getAttribute(channel, parameter.path)));
  const value = parameter && data && attempt(() => decodeValue(parameter.type, data));
  return value?.ok && typeof value.value === 'bigint' ? value.value : undefined;
}

async function readPhysical(channel: CipChannel, model: DeviceModel): Promise<Physical | undefined> {
  const stepsPerTurn = await readRole(channel, model, 'physical-steps-per-turn');
  const turns = await readRole(channel, model, 'physical-turns');
  return stepsPerTurn && turns ? { stepsPerTurn, turns } : undefined;
}

/** The family's usual size, widened so that the device's own values are never out of range. */
async function assumePhysical(channel: CipChannel, model: DeviceModel, usual: Physical): Promise<Physical> {
  const steps = (await readRole(channel, model, 'steps-per-turn')) || usual.stepsPerTurn;
  const turns = (((await readRole(channel, model, 'total-range')) ?? 0n) + steps - 1n) / steps;
  return {
    stepsPerTurn: steps > usual.stepsPerTurn ? steps : usual.stepsPerTurn,
    turns: turns > usual.turns ? turns : usual.turns,
  };
}

/** Works out a device's family, its EDS and its physical resolution, and from them its parameters. */
export async function describe(
  channel: CipChannel,
  identity: Identity,
  choices: Choices,
  library: EdsLibrary,
): Promise<Described> {
  const family = choices.familyId ? FAMILIES[choices.familyId] : await detectFamily(channel, identity);
  const imported = choices.description
    ? undefined
    : (library.get(choices.edsId ?? '') ?? library.find(identity, family?.deviceTypes));
  const description = choices.description ?? imported?.description;
  const source = {
    familyId: family?.id,
    description,
    absent: family && (await absentAttributes(channel, family)),
  };

  const draft = buildModel(source);
  const known =
    (await readPhysical(channel, draft)) ?? (choices.physical ? parsePhysical(choices.physical) : undefined);
  const assumed =
    !known && family?.assumedPhysical
      ? await assumePhysical(channel, draft, family.assumedPhysical)
      : undefined;
  return {
    model: {
      ...buildModel({ ...source, physical: known ?? assumed }),
      physicalAssumed: assumed !== undefined,
    },
    description: description ?? (family && ownDescription(family.id)),
    imported,
  };
}

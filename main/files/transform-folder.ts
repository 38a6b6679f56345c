import { join } from 'node:path';
import { decodeText } from '../../core/formats/text.ts';
import { volumeFromWarp, warpFromVolume } from '../../core/formats/transforms/field.ts';
import { readItkBinary, writeItkBinary } from '../../core/formats/transforms/itk.ts';
import { ANTS_NAMES, MANIFEST, namesFor } from '../../core/formats/transforms/manifest.ts';
import { readManifest, UNFINISHED, writeManifest } from '../../core/formats/transforms/manifest.ts';
import { Problem } from '../../core/problem.ts';
import type { Transform, Warp } from '../../core/transform/transform.ts';
import { removeFile, writeBytes, writeTogether } from './atomic.ts';
import { wholeFile } from './bytes.ts';
import { allInOrder, concerning } from './errors.ts';
import { ANY_FILE, type Scope } from './scope.ts';
import { readVolume, writeVolume } from './volumes.ts';

export interface StoredTransform extends Transform {
  /** Every file that it was read from. */
  files: string[];
  warnings: string[];
}

export const MOST_AFFINE_BYTES = 1 << 24;
const DOUBTS = {
  good: [],
  doubtful: ['Its registration was doubtful. Inspect the result.'],
  failed: ['Its registration failed. Do not rely on anything that it carries.'],
};
const DIRECTIONS = ['forward', 'inverse'] as const;

export function transformPaths(folder: string, transform?: Transform): string[] {
  return [...namesFor(transform ?? { warps: null }), MANIFEST].map((name) => join(folder, name));
}

function manifestIn(scope: Scope, folder: string): Promise<ReturnType<typeof readManifest>> {
  const path = join(folder, MANIFEST);
  return concerning(path, async () =>
    readManifest(decodeText(await wholeFile(scope, path, MOST_AFFINE_BYTES))),
  );
}

async function writeFiles(folder: string, transform: Transform): Promise<void> {
  const { affine, warps } = transform;
  const earlier = await manifestIn(ANY_FILE, folder).catch(() => null);
  await writeBytes(join(folder, MANIFEST), UNFINISHED);
  const fields = DIRECTIONS.map(async (direction) => {
    const path = join(folder, ANTS_NAMES[direction]);
    if (warps) await writeVolume(path, volumeFromWarp(warps[direction]));
    // Other programs do not read the manifest, and would pair the old warps with the new affine.
    else if (earlier?.hasWarps) await removeFile(path);
  });
  await allInOrder([
    ...fields,
    writeBytes(join(folder, ANTS_NAMES.affine), writeItkBinary(affine)),
  ]);
  await writeBytes(join(folder, MANIFEST), writeManifest(transform));
}

/** Writes the files of ANTs, and a manifest that calls them complete once they are. */
export function writeTransform(folder: string, transform: Transform): Promise<void> {
  return writeTogether(() => writeFiles(folder, transform));
}

/** An earlier run's transform must not pass for that of the files which now lie beside it. */
export async function removeTransform(folder: string): Promise<string[]> {
  const earlier = await manifestIn(ANY_FILE, folder).catch(() => null);
  if (!earlier) return [];
  const warps = earlier.hasWarps ? DIRECTIONS.map((direction) => ANTS_NAMES[direction]) : [];
  for (const path of [...warps, ANTS_NAMES.affine, MANIFEST].map((name) => join(folder, name))) {
    await removeFile(path);
  }
  return [`${folder}: The transform of an earlier run is removed, as it is not this result's.`];
}

export function readWarp(scope: Scope, path: string): Promise<Warp> {
  return concerning(path, async () => warpFromVolume(await readVolume(scope, path)));
}

export async function readOwnFolder(scope: Scope, folder: string): Promise<StoredTransform> {
  const { hasWarps, ...stated } = await manifestIn(scope, folder);
  const path = join(folder, ANTS_NAMES.affine);
  await concerning(path, async () => {
    const affine = readItkBinary(await wholeFile(scope, path, MOST_AFFINE_BYTES));
    if (affine.every((value, n) => Math.abs(value - stated.affine[n]) < 1e-6)) return;
    throw new Problem(
      `It is not the affine that ${MANIFEST} describes, so something has replaced it.`,
      `Run the registration again, or delete ${MANIFEST} to read the folder as one of ANTs.`,
    );
  });
  const paths = hasWarps ? DIRECTIONS.map((each) => join(folder, ANTS_NAMES[each])) : [];
  const [forward, inverse] = await allInOrder(paths.map((each) => readWarp(scope, each)));
  const transform = { ...stated, warps: hasWarps ? { forward, inverse } : null };
  return {
    ...transform,
    files: transformPaths(folder, transform),
    warnings: [...DOUBTS[stated.verdict ?? 'good']],
  };
}

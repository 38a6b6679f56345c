import { isTablePath } from '../../core/formats/tables/entries.ts';
import { kindOfText, type TextKind } from '../../core/formats/text-kind.ts';
import { firstBytes } from './bytes.ts';
import { concerning } from './errors.ts';
import { isMeshByContent } from './meshes.ts';
import { hasPointsExtension } from './points.ts';
import type { Scope } from './scope.ts';
import { mayBeVolume } from './volumes.ts';

const START_BYTES = 1 << 16;

async function kindByContent(scope: Scope, path: string): Promise<TextKind | 'other' | undefined> {
  // Looking at a file does not make it a source.
  const looking = { ...scope, sources: undefined };
  if ((await mayBeVolume(looking, path)) || (await isMeshByContent(looking, path))) return 'other';
  const start = await concerning(path, () => firstBytes(looking, path, START_BYTES));
  if (start.length < START_BYTES) return kindOfText(start);
  const end = start.findLastIndex((byte) => byte === 10 || byte === 13);
  // Little-endian UTF-16 has a second byte to each line end.
  return kindOfText(start.subarray(0, end + (start[end + 1] === 0 ? 2 : 1)));
}

/** The content decides. Where it is unclear, the name tells whose reader is to say what is wrong. */
export async function textKindOf(
  scope: Scope,
  path: string,
): Promise<'points' | 'table' | undefined> {
  const kind = await kindByContent(scope, path);
  if (kind === 'other') return undefined;
  if (kind === 'points' || kind === 'table') return kind;
  if (isTablePath(path) && (kind || !hasPointsExtension(path))) return 'table';
  return hasPointsExtension(path) ? 'points' : undefined;
}

/** Among files opened together, where points have no use, so that x, y and z are a table's centroids. */
export async function holdsTable(scope: Scope, path: string): Promise<boolean> {
  const kind = await kindByContent(scope, path);
  return kind === 'table' || (kind !== 'other' && isTablePath(path));
}

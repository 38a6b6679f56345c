import { dirname, isAbsolute, join } from 'node:path';
import { identifySurface } from '../../core/formats/meshes/identity.ts';
import { sideNamed, stateNamed } from '../../core/formats/meshes/names.ts';
import { parseSpec, type Spec, type SpecEntry } from '../../core/formats/meshes/spec.ts';
import type { Side } from '../../core/labels/mirror.ts';
import type { StoredMesh, SurfaceState } from '../../core/mesh/stored.ts';
import { messageOf } from '../../core/problem.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { readMesh } from './meshes.ts';
import type { Scope } from './scope.ts';

const MOST_BYTES = 1e7;

export interface ListedSurface {
  path: string;
  side?: Side;
  state?: SurfaceState;
  stateName?: string;
  /** Absent where the file cannot be read, of which a warning tells. */
  mesh?: StoredMesh;
}

/** What a .spec file lists. */
export interface SurfaceSet {
  format: Spec['format'];
  surfaces: ListedSurface[];
  otherFiles: string[];
  warnings: string[];
}

export function hasSpecExtension(path: string): boolean {
  return /\.spec$/i.test(path);
}

async function surfaceOf(
  scope: Scope,
  { file: path, side, stateName }: SpecEntry,
  warnings: string[],
): Promise<ListedSurface> {
  const mesh = await readMesh(scope, path, 'RAS').catch(
    (error: unknown) => void warnings.push(messageOf(error)),
  );
  const state = stateNamed(stateName ?? '');
  if (!mesh)
    return { path, side: side ?? sideNamed(path), state: state ?? stateNamed(path), stateName };
  const { warnings: doubts, ...identity } = identifySurface(mesh, path, { side, state });
  warnings.push(...[...mesh.warnings, ...doubts].map((text) => `${path}: ${text}`));
  return { path, ...identity, stateName, mesh };
}

export async function readSpec(scope: Scope, path: string): Promise<SurfaceSet> {
  const { format, entries } = await concerning(path, async () =>
    parseSpec(await wholeFile(scope, path, MOST_BYTES)),
  );
  const set: SurfaceSet = { format, surfaces: [], otherFiles: [], warnings: [] };
  for (const entry of entries) {
    const file = isAbsolute(entry.file)
      ? entry.file
      : join(dirname(path), entry.file.replaceAll('\\', '/'));
    if (entry.isSurface)
      set.surfaces.push(await surfaceOf(scope, { ...entry, file }, set.warnings));
    else set.otherFiles.push(file);
  }
  return set;
}

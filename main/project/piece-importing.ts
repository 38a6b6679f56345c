import { basename, resolve } from 'node:path';
import { identifySurface } from '../../core/formats/meshes/identity.ts';
import { frameNote, RAS_ASSUMED, type Frame } from '../../core/geometry/frames.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { overlayName, shapeName } from '../../core/project/surface-names.ts';
import { listed } from '../../core/wording.ts';
import { mayBeMesh, readMesh } from '../files/meshes.ts';
import { uploadOf, type Scope } from '../files/scope.ts';
import { hasSpecExtension, readSpec } from '../files/specs.ts';
import { holdsVertexData, readVertexData } from '../files/vertex-data.ts';
import { mayBeVolume } from '../files/volumes.ts';
import type { Origin } from './packing.ts';
import { packOverlay, packShape, type PackedPiece } from './piece-packing.ts';

type Progress = (fraction: number) => void;

function originOf(scope: Scope, path: string, name: string, warnings: string[] = []): Origin {
  const sourcePath = uploadOf(scope, path) ? '' : resolve(path);
  const source = scope.sources?.get(path);
  return { name, fileName: basename(path), sourcePath, sources: source && [source], warnings };
}

async function importShape(scope: Scope, path: string, frame?: Frame): Promise<PackedPiece> {
  const mesh = await readMesh(scope, path, frame);
  const notes = mesh.warnings.map((text) => (text === RAS_ASSUMED ? frameNote('RAS') : text));
  const { side = null, state = null, warnings } = identifySurface(mesh, path);
  const name = shapeName(basename(path), state);
  const origin = originOf(scope, path, name, [...notes, ...warnings]);
  return packShape(mesh, origin, side, state);
}

async function importOverlay(scope: Scope, path: string): Promise<PackedPiece> {
  const data = await readVertexData(scope, path);
  return packOverlay(data, originOf(scope, path, overlayName(basename(path)), data.warnings));
}

/** What cannot be opened of a list is told of on its first shape, and the rest opens. */
async function importSpec(scope: Scope, spec: string, progress: Progress): Promise<PackedPiece[]> {
  const { surfaces, otherFiles, warnings } = await readSpec(scope, spec);
  const remarks = new Set(warnings);
  const shapes = surfaces.flatMap(({ path, mesh, side = null, state = null }, n) => {
    progress(n / surfaces.length);
    if (!mesh) return [];
    const own = warnings.filter((text) => text.startsWith(`${path}: `) && remarks.delete(text));
    const texts = own.map((text) => text.slice(path.length + 2));
    const origin = originOf(scope, path, shapeName(basename(path), state), texts);
    return packShape(mesh, origin, side, state);
  });
  if (shapes.length === 0) {
    throw new Problem(
      `${spec}: None of the surfaces that it lists can be read.`,
      uploadOf(scope, spec) ? 'Drop it together with them.' : warnings[0],
    );
  }
  const [overlays, passedOver]: [PackedPiece[], string[]] = [[], []];
  for (const path of otherFiles) {
    const overlay =
      /\.gii$/i.test(path) &&
      (await importOverlay(scope, path).catch((error) => void remarks.add(messageOf(error))));
    const fitting = shapes.filter(
      ({ vertices, side }) =>
        overlay && vertices === overlay.vertices && side === (overlay.side ?? side),
    );
    if (overlay && new Set(fitting.map(({ side }) => side)).size === 1) overlays.push(overlay);
    else if (overlay !== undefined) passedOver.push(basename(path));
  }
  if (passedOver.length > 0)
    remarks.add(`${basename(spec)} also lists ${listed(passedOver)}, which did not open with it.`);
  shapes[0].piece.warnings.push(...remarks);
  return [...shapes, ...overlays].map((packed) => ({ ...packed, listedIn: resolve(spec) }));
}

/** The shapes and overlays of a file, or null if it is to be read as a volume. */
export async function importPieces(
  scope: Scope,
  path: string,
  progress: Progress,
  frame?: Frame,
): Promise<PackedPiece[] | null> {
  if (await mayBeVolume(scope, path)) return null;
  if (hasSpecExtension(path)) return importSpec(scope, path, progress);
  if (await holdsVertexData(scope, path)) return [await importOverlay(scope, path)];
  return (await mayBeMesh(scope, path)) ? [await importShape(scope, path, frame)] : null;
}

import type { Vec3 } from '../../core/geometry/affine.ts';
import { moveMesh, type StoredMesh } from '../../core/mesh/stored.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { mirrors, pulling, pushing } from '../../core/transform/chain.ts';
import { doubtOfGrid, doubtOfPoints, liesAtEnd } from '../../core/transform/direction.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { carryPacked } from '../aligning/carrying.ts';
import { doubtOf } from '../operations/apply.ts';
import type { PackedLayer } from '../project/packing.ts';
import { packShape, unpackPiece, type PackedPiece } from '../project/piece-packing.ts';
import { librarySpace, type Passage } from './passage.ts';

interface Ends {
  from: string;
  to: string;
}

const passageOf = ({ from, to }: Ends): Promise<Passage> =>
  librarySpace(from).passageTo(librarySpace(to));

const astray = (name: string, { from }: Ends): string => `${name} does not seem to lie in ${from}.`;

export async function carryPoint(
  request: Ends & { worldMm: Vec3 },
): Promise<{ worldMm: Vec3; warnings: string[] }> {
  const { steps, warnings } = await passageOf(request);
  if (doubtOfPoints([request.worldMm], steps[0])) warnings.push(astray('The point', request));
  return { worldMm: pointMapper(pushing(steps))(request.worldMm), warnings };
}

/** A project's layer, or the shapes and overlays of one of its surfaces. */
export async function carryContent(
  request: Ends & { layers: PackedLayer[]; pieces: PackedPiece[] },
  context: Context,
): Promise<{ layers: PackedLayer[]; pieces: PackedPiece[]; route: string; warnings: string[] }> {
  const { route, steps, warnings } = await passageOf(request);
  const [target, mapping] = [librarySpace(request.to), pushing(steps)];
  const layers: PackedLayer[] = [];
  for (const packed of request.layers) {
    const { grid } = packed.layer;
    if (doubtOfGrid(grid, steps[0]) || liesAtEnd(grid, steps))
      warnings.push(astray(packed.layer.name, request));
    const name = `${packed.layer.name} in ${target.name}`;
    const origin = {
      name,
      fileName: fileNameFor(name.replaceAll(' ', '_')),
      sourcePath: '',
      warnings,
    };
    const way = [pulling(steps), await target.spaceFor(packed.layer)] as const;
    layers.push(
      carryPacked(packed, way, origin, { interpolation: 'linear', smoothMm: 0 }, context),
    );
  }
  const pieces = request.pieces.map((packed): PackedPiece => {
    const { piece, side, vertices, notes, frames, notice } = packed;
    const fileName = `${stemOf(fileNameFor(target.name))}.${piece.fileName}`;
    const origin = { name: piece.name, fileName, sourcePath: '', warnings: [] };
    // An inflated, round or flat shape has no place in the head, and goes along as it is.
    if (piece.kind !== 'shape' || ['inflated', 'sphere', 'flat'].includes(piece.state ?? ''))
      return {
        piece: { ...piece, ...origin, sources: undefined },
        side,
        vertices,
        notes,
        frames,
        notice,
      };
    const value = unpackPiece(packed) as StoredMesh;
    if (doubtOf({ kind: 'mesh', value }, steps[0])) warnings.push(astray(piece.name, request));
    const mesh = moveMesh(value, pointMapper(mapping), mirrors(mapping));
    return { ...packShape(mesh, origin, side, piece.state), notice };
  });
  return { layers, pieces, route, warnings };
}

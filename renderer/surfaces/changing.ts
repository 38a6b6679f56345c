import type { Overlay, Shape, Surface } from '../../core/project/surface.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { commit } from '../project/edits.ts';
import { openFiles } from '../project/opening.ts';

function remove(name: string, pieces: readonly (Shape | Overlay)[]): void {
  commit({
    title: `Remove ${name}`,
    changes: pieces.map(({ id }) => ({ kind: 'presence', layer: id, present: false })),
  });
  notify('info', `Removed ${name}. Undo brings it back.`);
}

export function removeSurface({ name, shapes, overlays }: Surface): void {
  remove(name, [...overlays, ...shapes]);
}

/** Overlays cannot stay without a shape. */
export function removePiece(surface: Surface, piece: Shape | Overlay): void {
  if (surface.shapes.every((shape) => shape === piece)) removeSurface(surface);
  else remove(piece.name, [piece]);
}

export async function openOverlay({ id }: Surface): Promise<void> {
  await openFiles({ paths: await choosePaths('open'), uploads: [], surface: id });
}

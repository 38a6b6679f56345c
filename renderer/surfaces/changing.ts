import { notedFrame, type Frame } from '../../core/geometry/frames.ts';
import type { Overlay, Shape, Surface } from '../../core/project/surface.ts';
import { call } from '../api/call.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { commit } from '../project/edits.ts';
import { requireStored } from '../project/exporting.ts';
import { openFiles } from '../project/opening.ts';
import { project, surfaces } from '../project/state.ts';
import { bringIntoSight } from './arriving.ts';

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

/** The frame that a shape could be switched to. None if its file named one. */
export function otherFrame({ warnings }: Shape | Overlay): Frame | undefined {
  const assumed = warnings.map(notedFrame).find(Boolean);
  return assumed && (assumed === 'RAS' ? 'LPS' : 'RAS');
}

export async function switchFrame(piece: Shape | Overlay): Promise<void> {
  await requireStored();
  const [opened, shown] = [project.value?.id, surfaces.value];
  const made = await call('switchFrame', { id: piece.id });
  if (project.value?.id !== opened || surfaces.value !== shown) return;
  commit({
    title: `Read ${piece.name} as ${otherFrame(piece)}`,
    changes: [
      { kind: 'presence', layer: made.id, present: true },
      { kind: 'presence', layer: piece.id, present: false },
    ],
  });
  surfaces.value = made.surfaces;
  bringIntoSight([made.id]);
}

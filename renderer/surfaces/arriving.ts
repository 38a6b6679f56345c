import { MID, PIAL } from '../../core/mesh/morphing.ts';
import { piecesOf, type Overlay, type Shape } from '../../core/project/surface.ts';
import { surfaces } from '../project/state.ts';
import { themeOf } from './overlays.ts';
import { scene } from './settings.ts';
import { placeOf, setSurfaceView } from './shapes.ts';

/** Shows the shapes and overlays that have just been opened or made. */
export function bringIntoSight(ids: readonly number[]): void {
  for (const surface of surfaces.value) {
    const shapes = surface.shapes.filter(({ id }) => ids.includes(id));
    const overlay = surface.overlays.find(({ id }) => ids.includes(id));
    if (shapes.length === 0 && !overlay) continue;
    setSurfaceView(surface, { visible: true });
    const places = shapes.map(placeOf).filter((at) => at >= 0);
    if (places.length > 0)
      scene.value.morph = Math.min(...places) <= PIAL ? MID : Math.min(...places);
    if (overlay && shapes.length < 2) scene.value.colours = themeOf(overlay);
  }
}

export function showPiece(piece: Shape | Overlay): void {
  if (piece.kind !== 'shape') scene.value.colours = themeOf(piece);
  if (piece.kind !== 'shape' || !piece.state) return;
  // The other hemisphere follows.
  const ids = piecesOf(surfaces.value).flatMap(({ id, name }) => (name === piece.name ? id : []));
  scene.value.shapes = [...scene.value.shapes.filter((id) => !ids.includes(id)), ...ids];
  scene.value.morph = placeOf(piece);
}

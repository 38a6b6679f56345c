import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelCount } from '../../../core/geometry/grid.ts';
import { listPieces, offsetsOf } from '../../../core/labels/pieces.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { scattered, type Brain } from './brain.ts';
import type { Channel, Levels } from './channel.ts';
import { CSF, GREY, WHITE } from './classes.ts';
import { likeliest, type Shares } from './posteriors.ts';

/** From a white voxel's centre to one of CSF. No cortex is so thin. */
const RIM_MM = 1.05;
/** Of the largest piece of white. A hemisphere's or the cerebellum's has more. */
const STRAY_SHARE = 0.02;
/** White matter is wrapped in grey, but an artery lies in the open. */
const OPEN_SHARE = 0.3;

/** What is as bright as white matter but lies apart from it, in the CSF, is blood or fat. */
function openPieces({ window }: Brain, ids: Uint8Array): Uint8Array {
  const [nx, ny] = window.dims;
  const steps = [1, -1, nx, -nx, nx * ny, -nx * ny];
  const open = new Uint8Array(ids.length);
  const pieces = listPieces(
    window,
    maskWhere(ids, (id) => id === WHITE),
    null,
  );
  for (const piece of pieces.filter(({ voxels }) => voxels < STRAY_SHARE * pieces[0].voxels)) {
    const offsets = offsetsOf(piece);
    let [faces, bare] = [0, 0];
    for (const at of offsets) {
      for (const step of steps) {
        if (ids[at + step] === WHITE) continue;
        faces++;
        // Partial volumes put a skin of seeming grey around a vessel.
        if (ids[at + step] !== GREY || !(ids[at + 2 * step] >= GREY)) bare++;
      }
    }
    if (bare > OPEN_SHARE * faces) for (const at of offsets) open[at] = 1;
  }
  return open;
}

function hand(from: Float32Array, to: Float32Array, n: number): void {
  to[n] += from[n];
  from[n] = 0;
}

/**
 * Mends, in place, the two things that intensity cannot tell: arteries look like white matter, and
 * a mix of white and CSF, as on a ventricle's wall, looks like grey.
 */
export function mendStrays(brain: Brain, shares: Shares, t1: Channel, { means }: Levels): void {
  const { window, inWindow } = brain;
  const ids = scattered(likeliest(shares), inWindow, new Uint8Array(voxelCount(window)));
  const open = openPieces(brain, ids);
  for (let n = 0; n < inWindow.length; n++) {
    if (!open[inWindow[n]]) continue;
    hand(shares.white, shares.csf, n);
    hand(shares.grey, shares.csf, n);
    ids[inWindow[n]] = CSF;
  }
  const [toWhite, toCsf] = [WHITE, CSF].map((wanted) =>
    squaredDistances(
      window,
      maskWhere(ids, (id) => id === wanted),
      1,
      RIM_MM,
    ),
  );
  const half = (means.csf + means.white) / 2;
  for (let n = 0; n < inWindow.length; n++) {
    const at = inWindow[n];
    if (ids[at] === GREY && Math.sqrt(toWhite[at]) + Math.sqrt(toCsf[at]) < RIM_MM)
      hand(shares.grey, t1.corrected[n] > half ? shares.white : shares.csf, n);
  }
}

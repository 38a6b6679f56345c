import { squaredDistances } from '../geometry/distance.ts';
import { where, boxOfMask } from '../mask.ts';
import { cropTo, faceSteps, forEachIn } from './lattice.ts';
import type { Layout } from './layout.ts';
import { RankedQueue } from './queue.ts';
import { DEEP, GREY, WHITE, type Tissues } from './tissues.ts';

const [CEREBRUM, HINDBRAIN] = [1, 2];
const DEEPEST_MM = 2;
const RANKS = 32;
/** White matter this far from the hindbrain's core is surely the cerebrum's. */
const FAR_MM = 14;
/** A hindbrain hangs on a stalk. What is joined by more than this share of its border is none. */
const WIDEST_STALK = 0.2;
/** The cerebellum's cortex is this much thinner than the cerebrum's. */
const THINNER_MM = 0.75;
const FARTHEST_MM = 4;

/** Floods the white matter from both sides, deep voxels first, so that they meet where it is narrowest. */
function ownersOf({ grid, classes }: Tissues, layout: Layout): Uint8Array {
  const white = where(classes.length, (at) => classes[at] === WHITE);
  const depths = squaredDistances(grid, white, 0, DEEPEST_MM);
  const rankOf = (at: number): number =>
    Math.floor((RANKS - 1) * Math.max(0, 1 - Math.sqrt(depths[at]) / DEEPEST_MM));
  const [owners, queue, steps] = [
    new Uint8Array(white.length),
    new RankedQueue(RANKS),
    faceSteps(grid),
  ];
  const [hind, near] = [0, FAR_MM].map((marginMm) => layout.maskOf('hindbrain', marginMm));
  const nuclei = layout.maskOf('nuclei');
  forEachIn(grid, white, (at) => {
    owners[at] = nuclei[at] || !near[at] ? CEREBRUM : hind[at] * HINDBRAIN;
    if (owners[at]) queue.push(at, rankOf(at));
  });
  for (let at = queue.pop(); at >= 0; at = queue.pop()) {
    for (let n = 0; n < 6; n++) {
      const next = at + steps[n];
      if (!white[next] || owners[next]) continue;
      owners[next] = owners[at];
      queue.push(next, rankOf(next));
    }
  }
  return owners;
}

/** Makes the brainstem and the cerebellum deep tissue, in place. False if there seem to be none. */
export function removeHindbrain(tissues: Tissues, layout: Layout, withGrey: boolean): boolean {
  const [{ grid, classes }, owners] = [tissues, ownersOf(tissues, layout)];
  const [hind, steps] = [where(owners.length, (at) => owners[at] === HINDBRAIN), faceSteps(grid)];
  let [joined, border] = [0, 0];
  forEachIn(grid, hind, (at) => {
    for (const step of steps) {
      joined += +(owners[at + step] === CEREBRUM);
      border += 1 - hind[at + step];
    }
  });
  const box = boxOfMask(grid.dims, hind);
  if (!box || joined >= WIDEST_STALK * border) return false;
  forEachIn(grid, hind, (at) => (classes[at] = DEEP));
  if (!withGrey) return true;
  const crop = cropTo(grid, box, FARTHEST_MM / grid.affine[0]);
  const [own, grey] = [crop.cut(owners), crop.cut(classes)];
  const [toHind, toCerebrum] = [HINDBRAIN, CEREBRUM].map((owner) =>
    squaredDistances(
      crop.grid,
      where(own.length, (at) => own[at] === owner),
      1,
      FARTHEST_MM,
    ),
  );
  for (let at = 0; at < grey.length; at++) {
    if (grey[at] === GREY && Math.sqrt(toHind[at]) + THINNER_MM < Math.sqrt(toCerebrum[at]))
      classes[crop.offsetOf(at)] = DEEP;
  }
  return true;
}

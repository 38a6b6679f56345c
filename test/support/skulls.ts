import { CRANIAL_CAVITY } from '../../core/demo/outlines.ts';
import { CSF_MM, VAULT } from '../../core/demo/skull.ts';
import { linearOnto } from '../../core/display/upright.ts';
import { compose, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { newVolume } from '../../core/volume.ts';
import { seeded } from './animals.ts';
import { demoCopy } from './demo.ts';
import { centresOf } from './grids.ts';
import { verticesOf } from './sheets.ts';

export const SHELL = { centreMm: [3, -2, 1], innerMm: 16 };

/** From 2 mm on the left to 4 mm on the right. */
const thicknessTowards = (xShare: number) => 3 + xShare;

/** A ball of brain in bone and scalp, with an opening below. With `held`, ear bars join it to a table, and it has a screw. */
function hounsfieldAt(right: number, front: number, up: number, held: boolean) {
  const x = right - SHELL.centreMm[0],
    y = front - SHELL.centreMm[1],
    z = up - SHELL.centreMm[2];
  const r = Math.sqrt(x * x + y * y + z * z);
  const outer = SHELL.innerMm + thicknessTowards(x / r);
  if (held && x * x + z * z < 1.2 ** 2 && y > 17 && y < 21) return 9000;
  if (r > SHELL.innerMm && r < outer && !(z < 0 && x * x + y * y < 25)) return 1500;
  if (held && ((r > SHELL.innerMm && y * y + z * z < 4) || Math.abs(Math.abs(x) - 31) < 1.5))
    return 2000;
  return r < outer + 4 ? 40 : -1000;
}

/** Each voxel is the mean of places that are spread evenly along each of its axes, with noise of 60 HU. */
export function shellCt(grid, held = false) {
  const random = seeded(7);
  const places = Array.from({ length: 13 }, (_, n) =>
    [1, 5, 3].map((step) => (((n * step + 6) % 13) - 6) / 13),
  );
  const shifts = places.map((place) =>
    transformPoint([...grid.affine.slice(0, 12), 0, 0, 0, 1], place),
  );
  const data = Float32Array.from(centresOf(grid), ([x, y, z]) => {
    const values = shifts.map((shift) =>
      hounsfieldAt(x + shift[0], y + shift[1], z + shift[2], held),
    );
    return (
      values.reduce((a, b) => a + b) / places.length + 120 * (random() + random() + random() - 1.5)
    );
  });
  return { grid, data, scale: { slope: 1, intercept: 0 } };
}

/** How far the outer surface and the thickness are off, in rising order, away from the opening. */
export function shellErrors({ outer, thicknessMm }) {
  const errors = verticesOf(outer).flatMap((mm, v) => {
    const [x, y, z] = mm.map((c, a) => c - SHELL.centreMm[a]);
    const r = Math.hypot(x, y, z);
    const wanted = thicknessTowards(x / r);
    return z > -12 ? [[r - SHELL.innerMm - wanted, thicknessMm[v] - wanted].map(Math.abs)] : [];
  });
  const [place, thickness] = [0, 1].map((n) => errors.map((pair) => pair[n]).sort((a, b) => a - b));
  return { outer: place, thickness };
}

/** The demo head in voxels of 1 mm, each the mean of eight. */
export function coarseHead() {
  const head = demoCopy();
  const { dims, affine } = head.t1.grid;
  const grid = {
    dims: dims.map((count) => count / 2),
    affine: compose(affine, scaleAndShift([2, 2, 2], [0.5, 0.5, 0.5])),
  };
  const halved = (image) => newVolume(grid, linearOnto(grid, image));
  return { t1: halved(head.t1), ct: halved(head.ct) };
}

/** How far the vertices of the vault lie from where the demo's formulas put a face of its skull. */
export function vaultErrors(mesh, face: 'inner' | 'outer') {
  const shape = face === 'outer' ? VAULT : (x, y, z) => CRANIAL_CAVITY(x, y, z) - CSF_MM;
  return verticesOf(mesh)
    .filter(([, y, z]) => z > 15 && y < 25)
    .map(([x, y, z]) => Math.abs(shape(Math.abs(x), y, z)))
    .sort((a, b) => a - b);
}

export const atShare = (sorted: number[], share: number) =>
  sorted[Math.floor(share * sorted.length)];

/**
 * The demo's CT with a bar in each ear canal, which tapers to a tip 25 mm from the midline and fills the
 * canal. `marks` is 1 where a bar has taken the place of air.
 */
export function withEarBars({ grid, data, scale }, [leftHu, rightHu]) {
  const [barred, marks] = [data.slice(), new Uint8Array(data.length)];
  const [[nx, ny], m] = [grid.dims, grid.affine];
  for (let at = 0; at < data.length; at++) {
    const [x, y] = [m[12] + m[0] * (at % nx), m[13] + m[5] * (Math.floor(at / nx) % ny)];
    if (Math.abs(x) < 24 || Math.abs(y) > 4) continue;
    const [out, z] = [Math.abs(x) - 25, m[14] + m[10] * Math.floor(at / nx / ny)];
    const radiusMm = 1.5 + 0.05 * out;
    const share = Math.max(0, Math.min(1, 0.5 + Math.min(out, radiusMm - Math.hypot(y, z)) / m[0]));
    barred[at] += share * ((x < 0 ? leftHu : rightHu) - data[at]);
    marks[at] = +(share === 1 && data[at] < -500);
  }
  return { ct: { grid, data: barred, scale }, marks };
}

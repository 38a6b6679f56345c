import { compose, invert, scaleAndShift, type Affine } from '../geometry/affine.ts';
import { boxAround, TIE_NUDGE_MM, transformBox, voxelCount } from '../geometry/grid.ts';
import type { Box, Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { partnersOf, type Pair } from '../labels/pairs.ts';
import { appendRun, forEachRowRun, mergePatches, type Patch } from '../labels/patch.ts';
import { boxOfPatch, offsetInWhole, offsetInWindow, windowOn } from '../labels/window.ts';

/** Live mirroring: what is drawn on one side is drawn on the other. */
export interface Mirror {
  midlineMm: number;
  pairs: readonly Pair[];
}

export function reflectionIn({ midlineMm }: Mirror): Affine {
  return scaleAndShift([-1, 1, 1], [2 * midlineMm, 0, 0]);
}

function reflectBox({ affine }: Grid, box: Box, mirror: Mirror): Box {
  return transformBox([reflectionIn(mirror), affine].reduce(compose, invert(affine)), box);
}

/** A box of voxel indices, widened to hold its mirror image. */
export function withReflection(grid: Grid, box: Box, mirror: Mirror): Box {
  const { min, max } = reflectBox(grid, box, mirror);
  return boxAround([box.min, box.max, min, max]);
}

/** A label with a partner is drawn with the id of the side that each voxel lies on. */
function sided({ dims: [nx, ny], affine: m }: Grid, patch: Patch, mirror: Mirror): Patch {
  if (mirror.pairs.length === 0) return patch;
  const pairOf = new Map(mirror.pairs.flatMap((pair) => pair.map((id) => [id, pair] as const)));
  const runs: number[] = [];
  forEachRowRun(patch, nx, nx, (start, length, from, to) => {
    const [pair, row] = [pairOf.get(to), Math.floor(start / nx)];
    if (!pair) return appendRun(runs, start, length, from, to);
    const rowMm = m[4] * (row % ny) + m[8] * Math.floor(row / ny) + m[12] - mirror.midlineMm;
    for (let at = start; at < start + length; at++) {
      const xMm = rowMm + m[0] * (at - row * nx);
      appendRun(runs, at, 1, from, Math.abs(xMm) < TIE_NUDGE_MM ? to : pair[+(xMm > 0)]);
    }
  });
  return Uint32Array.from(runs);
}

/** The patch and its reflection. Each voxel opposite takes the change nearest to its mirror image. */
export function mirrorPatch(grid: Grid, ids: LabelArray, patch: Patch, mirror: Mirror): Patch {
  const box = boxOfPatch(grid, patch);
  if (!box) return patch;
  const source = windowOn(grid, box);
  // Each voxel's place in the list of new ids, from 1.
  const [places, news] = [new Uint32Array(voxelCount(source)), [0]];
  const partners = partnersOf(mirror.pairs);
  forEachRowRun(patch, grid.dims[0], grid.dims[0], (start, length, _, to) => {
    const at = offsetInWindow(source, start);
    places.fill(news.push(partners.get(to) ?? to) - 1, at, at + length);
  });
  const target = windowOn(grid, reflectBox(grid, box, mirror), 0, 2);
  const nudge = scaleAndShift([1, 1, 1], [TIE_NUDGE_MM, TIE_NUDGE_MM, TIE_NUDGE_MM]);
  const m = [nudge, reflectionIn(mirror), target.affine].reduce(compose, invert(source.affine));
  const [[nx, ny, nz], [sx, sy, sz]] = [target.dims, source.dims];
  const runs: number[] = [];
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const first = offsetInWhole(target, nx * (j + ny * k));
      const u = m[4] * j + m[8] * k + m[12] + 0.5;
      const v = m[5] * j + m[9] * k + m[13] + 0.5;
      const w = m[6] * j + m[10] * k + m[14] + 0.5;
      for (let i = 0, from = 0, held = 0; i <= nx; i++) {
        const x = u + m[0] * i;
        const y = v + m[1] * i;
        const z = w + m[2] * i;
        const inside = i < nx && x >= 0 && y >= 0 && z >= 0 && x < sx && y < sy && z < sz;
        const place = inside ? places[(x | 0) + sx * ((y | 0) + sy * (z | 0))] : 0;
        if (place === held && (!place || ids[first + i] === ids[first + from])) continue;
        if (held) appendRun(runs, first + from, i - from, ids[first + from], news[held]);
        from = i;
        held = place;
      }
    }
  }
  return sided(grid, mergePatches(patch, Uint32Array.from(runs)), mirror);
}

import { boxAround, voxelSizeMm } from '../../geometry/grid.ts';
import { outlineOf } from '../../geometry/outline.ts';
import { appendRun } from '../../labels/patch.ts';
import { forEachInSlab, sliceThrough } from '../../labels/slab.ts';
import { windowOnWorld } from '../../labels/window.ts';
import { OUTLINE_FIELD } from '../places.ts';
import { LABEL_FIELD, labelTool } from '../tool.ts';

export const polygon = labelTool({
  id: 'labels.polygon',
  title: 'Polygon',
  summary: 'Paint the voxels inside an outline, in the slice that it lies in.',
  group: 'Pointer',
  draws: true,
  fields: { ...LABEL_FIELD, ...OUTLINE_FIELD },
  run({ grid, ids }, { label, points }) {
    const { toPlane, holds } = outlineOf(points);
    const window = windowOnWorld(grid, boxAround(points), Math.hypot(...voxelSizeMm(grid)));
    const runs: number[] = [];
    forEachInSlab(window, sliceThrough(grid, toPlane, points[0]), (at, u, v) => {
      if (holds(u, v)) appendRun(runs, at, 1, ids[at], label);
    });
    return { patch: Uint32Array.from(runs) };
  },
});

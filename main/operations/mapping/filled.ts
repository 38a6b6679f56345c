import { voxelCount } from '../../../core/geometry/grid.ts';
import { newLabelArray } from '../../../core/labels/atlas.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import type { Filling } from '../../../core/mapping/filling.ts';
import { joinLabels } from '../../../core/mapping/joining.ts';
import { paintLabels, paintValues } from '../../../core/mapping/to-volume.ts';
import { idsIn, type VertexLabels, type VertexValues } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import type { Space } from '../../../core/transform/transform.ts';
import { newHeader, newVolume } from '../../../core/volume.ts';
import { byteSize, counted, listed } from '../../../core/wording.ts';
import type { Content } from '../../files/output-kinds.ts';
import { headerOn } from '../../registration/resample.ts';

const MOST_BYTES = 4e9;

export interface Filled {
  out: Content<'labels' | 'volume'>;
  voxels: number;
  warnings: string[];
}

export function filledWithLabels(all: VertexLabels[], fillings: Filling[], onto: Space): Filled {
  const { table, ids: maps, renumbered } = joinLabels(all);
  const ids = newLabelArray(voxelCount(onto.grid), table.labels.at(-1)?.id ?? 0);
  const voxels = paintLabels(
    ids,
    maps.map((values, n) => ({ values, filling: fillings[n] })),
  );
  const filled = new Set(
    fillings.flatMap((each) => [...new Set(each.voxels.map((at) => ids[at]))]),
  );
  const lost = idsIn(maps.map((values) => ({ name: '', values }))).filter((id) => !filled.has(id));
  const changes = [...renumbered].map(([from, to]) => `${from} becomes ${to}`);
  const warnings = [
    changes.length > 0 &&
      `The hemispheres name ${counted(changes.length, 'id')} differently, so in the second ${listed(changes)}.`,
    lost.length > 0 &&
      `No voxel gets ${listed(lost.map(labelNamer(table)))}. A finer grid or a margin may help.`,
  ].filter((text) => text !== false);
  const value = { grid: onto.grid, header: headerOn(onto, newHeader(onto.grid)), ids, table };
  return { out: { kind: 'labels', value }, voxels, warnings };
}

/** A volume for each map, with 0 outside the ribbon. */
export function filledWithValues(all: VertexValues[], fillings: Filling[], onto: Space): Filled {
  const [size, counts] = [voxelCount(onto.grid), all.map(({ maps }) => maps.length)];
  if (counts.some((count) => count !== counts[0]))
    throw new Problem(`They have ${counts.join(' and ')} maps.`, 'Choose one with --map.');
  if (4 * size * counts[0] > MOST_BYTES) {
    throw new Problem(
      `Its ${counts[0]} maps would take ${byteSize(4 * size * counts[0])} on that grid.`,
      'Choose one with --map, or a coarser grid.',
    );
  }
  const data = new Float32Array(size * counts[0]);
  const [voxels] = all[0].maps.map((_, frame) =>
    paintValues(
      data.subarray(frame * size, (frame + 1) * size),
      all.map(({ maps }, n) => ({ values: maps[frame].values, filling: fillings[n] })),
    ),
  );
  const header = {
    ...headerOn(onto, newHeader(onto.grid)),
    extraDims: counts[0] > 1 ? [counts[0]] : [],
  };
  return {
    out: { kind: 'volume', value: newVolume(onto.grid, data, header) },
    voxels,
    warnings: [],
  };
}

import type { Difference } from '../../../core/api/operation.ts';
import { differenceMap, differenceTable } from '../../../core/comparing/difference.ts';
import type { Space } from '../../../core/transform/transform.ts';
import { newVolume, type Header } from '../../../core/volume.ts';
import type { Content } from '../../files/output-kinds.ts';

function headerOf({ header }: Space, description: string, extraDims: number[] = []): Header {
  return { ...header, description, extraDims, intentCode: 0, intentParameters: [0, 0, 0] };
}

export function differenceFile(space: Space, difference: Difference): Content {
  const { grid } = space;
  const [ids, table] = [differenceMap(grid, difference.patch), differenceTable(difference)];
  return { kind: 'labels', value: { grid, header: headerOf(space, 'Difference'), ids, table } };
}

/** Counts of votes that a reader sees as shares, through the header's slope, at a byte for each voxel. */
export function sharesFile(
  space: Space,
  what: string,
  votes: Uint8Array,
  voters: number,
  frames = 1,
): Content {
  const volume = newVolume(space.grid, votes, headerOf(space, what, frames > 1 ? [frames] : []));
  return { kind: 'volume', value: { ...volume, scale: { slope: 1 / voters, intercept: 0 } } };
}

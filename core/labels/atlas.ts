import type { Grid } from '../geometry/grid.ts';
import type { Header } from '../volume.ts';
import type { LabelTable } from './table.ts';

/** Ids are held in the narrowest array that fits them. */
export type LabelArray = Uint8Array | Uint16Array | Uint32Array;

/** A label volume with its table. `ids` is the finest level; coarser ones follow from the table. */
export interface Atlas {
  grid: Grid;
  header: Header;
  ids: LabelArray;
  table: LabelTable;
  /** The file's own levels, coarsest first, kept only where the table does not reproduce them. */
  storedLevels?: LabelArray[];
  /** The stored levels are layers of segments that overlap, and no id is in two of them. */
  overlapping?: true;
}

export function newLabelArray(length: number, largestId: number): LabelArray {
  if (largestId > 0xffff) return new Uint32Array(length);
  return largestId > 0xff ? new Uint16Array(length) : new Uint8Array(length);
}

export function capacityOf(ids: LabelArray): number {
  return 2 ** (8 * ids.BYTES_PER_ELEMENT) - 1;
}

/** A copy that can also hold `id`. */
export function copyToHold(ids: LabelArray, id: number): LabelArray {
  const copy = newLabelArray(ids.length, Math.max(id, capacityOf(ids)));
  copy.set(ids);
  return copy;
}

/** The same array if it can hold `id`, else a wider copy. */
export function widenToHold(ids: LabelArray, id: number): LabelArray {
  return id > capacityOf(ids) ? copyToHold(ids, id) : ids;
}

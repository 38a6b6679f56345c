import { appendRun, forEachRun, type Patch } from '../labels/patch.ts';
import type { LabelTable } from '../labels/table.ts';
import { counted } from '../wording.ts';
import { expandIds } from './fields.ts';

/** What locks and the paint-over rule allow. */
export interface Rules {
  protectedIds: ReadonlySet<number>;
  /** Whether a voxel with this id, or an empty one for 0, may be given another label. */
  mayPaintOver: (id: number) => boolean;
}

export interface RuleParameters {
  protect: readonly number[];
  over: string;
}

/** With live mirroring, a label's partner may be painted over just where the label itself may. */
export function rulesOf(
  table: LabelTable,
  { protect, over }: RuleParameters,
  partners?: ReadonlyMap<number, number>,
): Rules {
  const protectedIds = expandIds(table, protect);
  const only = over === 'all' ? null : over === 'empty' ? new Set([0]) : expandIds(table, [+over]);
  for (const id of only ?? []) only?.add(partners?.get(id) ?? id);
  const isHeld = (id: number): boolean =>
    protectedIds.has(id) || protectedIds.has(partners?.get(id) ?? id);
  return { protectedIds, mayPaintOver: (id) => !isHeld(id) && (only?.has(id) ?? true) };
}

/**
 * The part of a patch that the rules allow, and what to say of the rest. Emptying a voxel is not
 * painting, and neither is handing on one of the labels that the edit is about, its `own`.
 */
export function obey(
  wanted: Patch,
  { protectedIds, mayPaintOver }: Rules,
  own: ReadonlySet<number> = new Set(),
): { patch: Patch; lines: string[] } {
  const runs: number[] = [];
  const spared = { 'Protected labels hold': 0, 'The paint-over rule holds': 0 };
  forEachRun(wanted, (start, length, from, to) => {
    if (protectedIds.has(from) || protectedIds.has(to)) spared['Protected labels hold'] += length;
    else if (to === 0 || own.has(from) || mayPaintOver(from))
      appendRun(runs, start, length, from, to);
    else spared['The paint-over rule holds'] += length;
  });
  const lines = Object.entries(spared).flatMap(([what, voxels]) =>
    voxels > 0 ? `${what} back ${counted(voxels, 'voxel')}.` : [],
  );
  return { patch: Uint32Array.from(runs), lines };
}

import { forEachRun } from '../labels/patch.ts';
import type { Change, LabelsChange } from '../project/edit.ts';
import { counted, listed, rounded } from '../wording.ts';

export interface StructureChange {
  layer: number;
  id: number;
  name: string;
  gainedMm3: number;
  lostMm3: number;
}

/** What some changes did, and by how much. */
export interface Summary {
  /** Those whose label changed. */
  voxels: number;
  volumeMm3: number;
  /** The most changed first. */
  structures: StructureChange[];
  /** All that is no voxel, in words. */
  others: string[];
}

/** What a summary must know of the project. */
export interface Names {
  layer: (id: number) => string;
  label: (layer: number, id: number) => string;
  voxelMm3: (layer: number) => number;
}

function tableWords({ before, after }: LabelsChange): string[] {
  const [was, stays] = [
    new Map(before.map((l) => [l.id, l.name])),
    new Set(after.map((l) => l.id)),
  ];
  const renamed = after.filter(({ id, name }) => was.has(id) && was.get(id) !== name);
  const groups = {
    added: after.filter(({ id }) => !was.has(id)).map(({ name }) => name),
    deleted: before.filter(({ id }) => !stays.has(id)).map(({ name }) => name),
    renamed: renamed.map(({ id, name }) => `${was.get(id)} to ${name}`),
    changed: after.filter(({ id, name }) => was.get(id) === name).map(({ name }) => name),
  };
  return Object.entries(groups)
    .filter(([, names]) => names.length > 0)
    .map(([verb, names]) => `${verb} ${names[1] ? counted(names.length, 'label') : names[0]}`);
}

function words(change: Change, names: Names): string[] {
  if (change.kind === 'voxels') return [];
  if (change.kind === 'labels') return tableWords(change);
  if (change.kind === 'plan') {
    const verb = !change.before ? 'added' : change.after ? 'changed' : 'removed';
    return [`${verb} the plan ${(change.after ?? change.before)?.name}`];
  }
  const what = change.kind === 'alignment' ? 'an alignment of ' : '';
  return [`${change.present ? 'added' : 'removed'} ${what}${names.layer(change.layer)}`];
}

export function summarise(changes: readonly Change[], names: Names): Summary {
  const structures = new Map<string, StructureChange>();
  const total = { voxels: 0, volumeMm3: 0 };
  for (const change of changes) {
    if (change.kind !== 'voxels') continue;
    const [{ layer }, voxelMm3] = [change, names.voxelMm3(change.layer)];
    const [gained, lost] = [new Map<number, number>(), new Map<number, number>()];
    let voxels = 0;
    forEachRun(change.patch, (_, length, before, after) => {
      if (before === after) return;
      voxels += length;
      if (after) gained.set(after, (gained.get(after) ?? 0) + length);
      if (before) lost.set(before, (lost.get(before) ?? 0) + length);
    });
    total.voxels += voxels;
    total.volumeMm3 += voxels * voxelMm3;
    for (const id of new Set([...gained.keys(), ...lost.keys()])) {
      const fresh = { layer, id, name: names.label(layer, id), gainedMm3: 0, lostMm3: 0 };
      const each = structures.get(`${layer} ${id}`) ?? fresh;
      each.gainedMm3 += (gained.get(id) ?? 0) * voxelMm3;
      each.lostMm3 += (lost.get(id) ?? 0) * voxelMm3;
      structures.set(`${layer} ${id}`, each);
    }
  }
  const size = (each: StructureChange): number => each.gainedMm3 + each.lostMm3;
  return {
    ...total,
    structures: [...structures.values()].sort((a, b) => size(b) - size(a)),
    others: changes.flatMap((change) => words(change, names)),
  };
}

/** Three digits, so that one fine voxel is not rounded away. */
const amount = (mm3: number): string =>
  mm3 < 100 ? rounded(Number(mm3.toPrecision(3)), 9) : Math.round(mm3).toLocaleString('en-US');

/** "+12.5 −3 mm³". */
export function gainAndLoss({ gainedMm3, lostMm3 }: StructureChange): string {
  const parts = [gainedMm3 && `+${amount(gainedMm3)}`, lostMm3 && `−${amount(lostMm3)}`];
  return `${parts.filter(Boolean).join(' ')} mm³`;
}

export function describeVoxels({ voxels, volumeMm3, structures }: Summary): string {
  const [only, second] = structures;
  if (!only) return '';
  const what = second
    ? `${counted(structures.length, 'structure')}, ${amount(volumeMm3)} mm³`
    : `${only.name} ${gainAndLoss(only)}`;
  return `${what}, ${counted(voxels, 'voxel')}`;
}

/** One line. */
export function describeSummary(summary: Summary): string {
  const parts = [describeVoxels(summary), listed(summary.others, 3)];
  return parts.filter(Boolean).join('; ') || 'no change';
}

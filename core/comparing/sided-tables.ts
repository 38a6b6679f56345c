import { lineage } from '../labels/hierarchy.ts';
import type { Side } from '../labels/mirror.ts';
import { sideInName, type Pair } from '../labels/pairs.ts';
import { colourChannels, defaultName, hexColour, labelsById } from '../labels/table.ts';
import type { Label, LabelTable } from '../labels/table.ts';

/** The right side is darker, so that a voxel with the other side's id shows. */
const RIGHT_SHADE = 0.7;

const SIDE_WORDS = [
  ['left', 'right'],
  ['lh', 'rh'],
  ['l', 'r'],
];

/** What "Left-Putamen" and "Right-Putamen" share, as it is written. Null if they differ otherwise. */
export function sharedName(left: string, right: string): string | null {
  for (const [own, other] of SIDE_WORDS) {
    for (const { index } of left.matchAll(new RegExp(own, 'gi'))) {
      const [before, after] = [left.slice(0, index), left.slice(index + own.length)];
      if ((before + other + after).toLowerCase() !== right.toLowerCase()) continue;
      const isBracketed = /[([]$/.test(before) && /^[)\]]/.test(after);
      const [head, tail] = isBracketed ? [before.slice(0, -1), after.slice(1)] : [before, after];
      const shared = tail
        ? head + tail.replace(/^[\s_.,:-]+/, '')
        : head.replace(/[\s_.,:-]+$/, '');
      return shared || null;
    }
  }
  return null;
}

/** The name of both sides together. */
export function bilateralName(left: string, right: string): string {
  const named = sideInName(left);
  return sharedName(left, right) ?? ((named?.certain && named.stem) || left);
}

/**
 * Gives each label in `rightIds` a twin, under the twin of its group if that has one. `onRight`
 * are labels of the right side already, which move there too.
 */
export function splitTable(
  table: LabelTable,
  rightIds: ReadonlyMap<number, number>,
  onRight: ReadonlySet<number>,
  partners: ReadonlyMap<number, number>,
): LabelTable {
  const sided = (label: Label, side: Side): Label => ({
    ...label,
    name: `${label.name} (${side})`,
    abbreviation: label.abbreviation && `${label.abbreviation}_${side[0].toUpperCase()}`,
  });
  const labels = table.labels.flatMap((label) => {
    const id = rightIds.get(label.id);
    const twin = onRight.has(label.parent) ? undefined : partners.get(label.parent);
    const parent = rightIds.get(label.parent) ?? twin ?? label.parent;
    if (id === undefined) return onRight.has(label.id) ? { ...label, parent } : label;
    const colour = hexColour(colourChannels(label.colour).map((value) => RIGHT_SHADE * value));
    return [sided(label, 'left'), { ...sided(label, 'right'), id, parent, colour }];
  });
  return { ...table, labels: labels.sort((a, b) => a.id - b.id) };
}

/** Each pair becomes its left label, within the smallest group that holds both sides. */
export function joinTable(table: LabelTable, pairs: readonly Pair[]): LabelTable {
  const byId = labelsById(table);
  const [leftOf, rightOf] = [new Map(pairs.map(([l, r]) => [r, l])), new Map(pairs)];
  const joined = (id: number): number => leftOf.get(id) ?? id;
  const groupsOf = ({ id }: Label): number[] =>
    lineage(byId, id)
      .slice(0, -1)
      .map((group) => joined(group.id));
  const labels = table.labels.flatMap((label) => {
    if (leftOf.has(label.id)) return [];
    const right = byId.get(rightOf.get(label.id) ?? 0);
    if (!right) return { ...label, parent: joined(label.parent) };
    const isUnnamed = label.name === defaultName(label.id) && right.name !== defaultName(right.id);
    return {
      ...label,
      name: bilateralName(isUnnamed ? right.name : label.name, right.name),
      abbreviation: sharedName(label.abbreviation, right.abbreviation) ?? label.abbreviation,
      parent: groupsOf(label).findLast((id) => groupsOf(right).includes(id)) ?? 0,
      level: Math.min(label.level, right.level),
    };
  });
  return { ...table, labels };
}

import { Problem } from '../problem.ts';
import { counted, listed } from '../wording.ts';
import type { Side } from './mirror.ts';
import { likelyOffset, pairsByName, pairsByOffset, parsePairs } from './pairs.ts';
import { partnersOf, sideInName, type Pair } from './pairs.ts';
import { labelNamer, labelsById, mergeLabels, type LabelTable } from './table.ts';

export interface PairingRules {
  /** Such as "12:51, 11:50". These come first, then the offset, then the names. */
  pairs: string;
  /** A right id less its left one. 0 for no such rule. */
  offset: number;
  byName: boolean;
}

export interface Pairing {
  pairs: Pair[];
  partners: Map<number, number>;
  /** The table, with a label for each partner that it lacked. */
  table: LabelTable;
  warnings: string[];
  /** An offset that the ids seem to follow, but that was not asked for. */
  likely: number | null;
}

function addPartners(table: LabelTable, pairs: readonly Pair[]): LabelTable {
  const byId = labelsById(table);
  const added = pairs.flatMap((pair) => {
    const missing = pair.findIndex((id) => !byId.has(id));
    if (missing < 0) return [];
    const model = byId.get(pair[1 - missing]);
    if (!model) {
      throw new Problem(`There is no label ${pair.join(' or ')}.`, 'Check the pair of ids.');
    }
    const name = `${sideInName(model.name)?.stem ?? model.name} (${missing ? 'right' : 'left'})`;
    return [{ ...model, id: pair[missing], name }];
  });
  return mergeLabels(table, added);
}

/** Settles which ids stand for one structure on the two sides, and says what looks unsettled. */
export function pairLabels(
  table: LabelTable,
  sides: ReadonlyMap<number, Side | null>,
  rules: PairingRules,
): Pairing {
  const candidates = [
    ...parsePairs(rules.pairs),
    ...(rules.offset ? pairsByOffset(sides, rules.offset) : []),
    ...(rules.byName ? pairsByName(table) : []),
  ];
  const partners = partnersOf(candidates);
  const winners = candidates.filter(
    ([left, right]) => partners.get(left) === right && left !== right,
  );
  const pairs = [...new Map(winners.map((pair) => [Math.min(...pair), pair])).values()];

  const warnings: string[] = [];
  const nameOf = labelNamer(table);
  const unpaired = new Map([...sides].filter(([id]) => !partners.has(id)));
  const sided = [...unpaired.keys()].map(nameOf).filter((name) => sideInName(name)?.certain);
  if (sided.length > 0) {
    warnings.push(
      `Named for one side, but without a partner: ${listed(sided)}. Each keeps its id on both sides unless it is given a pair.`,
    );
  }
  const offset = rules.offset ? null : likelyOffset(unpaired);
  if (offset !== null) {
    warnings.push(
      `The ids seem to differ by side, with right = left ${offset < 0 ? '-' : '+'} ${Math.abs(offset)}. Set the offset to ${offset} to pair them; otherwise both sides get the same ids.`,
    );
  }
  const crosswise = pairs.filter(([l, r]) => sides.get(l) === 'right' || sides.get(r) === 'left');
  if (crosswise.length > 0) {
    warnings.push(
      `In ${counted(crosswise.length, 'pair')} a label lies on the side opposite to its name or rule: ${listed(crosswise.map((pair) => pair.join(':')))}. Check that left and right are not swapped.`,
    );
  }
  return { pairs, partners, table: addPartners(table, pairs), warnings, likely: offset };
}

import { Problem } from '../problem.ts';
import type { Side } from './mirror.ts';
import { MAX_LABEL_ID, type LabelTable } from './table.ts';

/** The left id, then the right. */
export type Pair = [number, number];

interface SidedName {
  side: Side;
  stem: string;
  certain: boolean;
}
type End = 'first' | 'last';

const SIDE_WORDS: Record<string, Side> = {
  left: 'left',
  lh: 'left',
  l: 'left',
  right: 'right',
  rh: 'right',
  r: 'right',
};

/**
 * Splits "PUTAMEN_LEFT", "ctx-lh-insula" or "L Putamen" into a side and the rest. A lone L or R
 * counts only at either end, and `certain` is false for it: area R is an auditory field.
 */
export function sideInName(name: string): SidedName | null {
  return splitSide(name, 'last');
}

function splitSide(name: string, likelyEnd: End): SidedName | null {
  const spaced = name
    .replace(/([a-z])(Left|Right)/, '$1 $2')
    .replace(/(Left|Right|^left|^right)([A-Z])/, '$1 $2');
  const words = spaced
    .toLowerCase()
    .split(/[^\p{L}\p{N}'+]+/u)
    .filter(Boolean);
  const isSide = (word: string): boolean => Object.hasOwn(SIDE_WORDS, word);
  let at = words.findIndex((word) => word.length > 1 && isSide(word));
  const ends = likelyEnd === 'last' ? [words.length - 1, 0] : [0, words.length - 1];
  if (at < 0) at = ends.find((end) => isSide(words[end] ?? '')) ?? -1;
  if (at < 0) return null;
  const stem = words.filter((_, n) => n !== at).join(' ');
  return { side: SIDE_WORDS[words[at]], stem, certain: words[at].length > 1 };
}

export function pairsByName(table: LabelTable): Pair[] {
  // "L area R" has a lone letter at both ends, and only the rest of the table tells which is meant.
  const [first, last] = [pairsAtEnd(table, 'first'), pairsAtEnd(table, 'last')];
  return first.length > last.length ? first : last;
}

function pairsAtEnd(table: LabelTable, likelyEnd: End): Pair[] {
  const byStem = new Map<string, Record<Side, number[]>>();
  for (const { id, name } of table.labels) {
    const named = splitSide(name, likelyEnd);
    if (!named) continue;
    const sides = byStem.get(named.stem) ?? { left: [], right: [] };
    sides[named.side].push(id);
    byStem.set(named.stem, sides);
  }
  return [...byStem.values()]
    .filter(({ left, right }) => left.length === 1 && right.length === 1)
    .map(({ left, right }) => [left[0], right[0]]);
}

/** Applies "right = left + offset" to the ids present, given the side where each mostly lies. */
export function pairsByOffset(sides: ReadonlyMap<number, Side | null>, offset: number): Pair[] {
  const taken = new Set<number>();
  const pairs: Pair[] = [];
  const add = (pair: Pair): void => {
    if (pair.some((id) => id < 1 || id > MAX_LABEL_ID || taken.has(id))) return;
    pair.forEach((id) => taken.add(id));
    pairs.push(pair);
  };
  const ids = [...sides.keys()].sort((a, b) => (a - b) * Math.sign(offset));
  // Two ids that the rule links are a pair even if both hug the midline, unless they lie crosswise.
  for (const id of ids) {
    const crosswise = sides.get(id) === 'right' || sides.get(id + offset) === 'left';
    if (sides.has(id + offset) && !crosswise) add([id, id + offset]);
  }
  for (const id of ids) {
    if (sides.get(id) === 'left') add([id, id + offset]);
    if (sides.get(id) === 'right') add([id - offset, id]);
  }
  return pairs.sort((a, b) => a[0] - b[0]);
}

/** The offset that links most left-only ids to right-only ones, if there is one. */
export function likelyOffset(sides: ReadonlyMap<number, Side | null>): number | null {
  const on = (side: Side): number[] => [...sides].filter(([, s]) => s === side).map(([id]) => id);
  const [left, right] = [on('left').slice(0, 2000), on('right').slice(0, 2000)];
  const votes = new Map<number, number>();
  for (const l of left) for (const r of right) votes.set(r - l, (votes.get(r - l) ?? 0) + 1);
  const [offset, count] = [...votes].reduce((a, b) => (b[1] > a[1] ? b : a), [0, 0]);
  // One link proves little, unless the two ids are all there is, as in a hemisphere mask.
  return count > (sides.size === 2 ? 0 : 1) && count >= 0.8 * Math.max(left.length, right.length)
    ? offset
    : null;
}

/** Reads "12:51, 11:50". */
export function parsePairs(text: string): Pair[] {
  const items = text
    .replace(/\s*:\s*/g, ':')
    .split(/[\s,;]+/)
    .filter(Boolean);
  const pairs = items.map((item): Pair => {
    const ids = /^\d+:\d+$/.test(item) ? item.split(':').map(Number) : [0];
    if (ids.some((id) => id < 1 || id > MAX_LABEL_ID)) {
      throw new Problem(`"${item}" is not a pair of label ids.`, 'Write LEFT:RIGHT, as in 12:51.');
    }
    return [ids[0], ids[1]];
  });
  const ids = pairs.flatMap((pair) => [...new Set(pair)]);
  const twice = ids.find((id, n) => ids.indexOf(id) !== n);
  if (twice) throw new Problem(`Label ${twice} is in two pairs.`, 'Give each label one partner.');
  return pairs;
}

/** Both directions of every pair. An earlier pair wins over a later one that shares an id. */
export function partnersOf(pairs: readonly Pair[]): Map<number, number> {
  const partners = new Map<number, number>();
  for (const [left, right] of pairs) {
    if (!partners.has(left) && !partners.has(right)) partners.set(left, right).set(right, left);
  }
  return partners;
}

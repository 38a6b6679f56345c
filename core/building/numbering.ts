import { Problem } from '../problem.ts';

export const GAP_RULES = ['refuse', 'keep', 'close'] as const;
export type GapRule = (typeof GAP_RULES)[number];

/** The number that alone tells the names apart, or null. A sign that all share is a hyphen. */
function numbersIn(names: readonly string[]): number[] | null {
  const parts = names.map((name) => name.toLowerCase().split(/([+-]?\d+(?:\.\d+)?)/));
  if (parts.some(({ length }) => length !== parts[0].length)) return null;
  const varying = [...parts[0].keys()].filter((n) => parts.some((own) => own[n] !== parts[0][n]));
  if (varying.length !== 1 || varying[0] % 2 === 0) return null;
  const texts = parts.map((own) => own[varying[0]]);
  const areHyphens = texts.every((text) => text.startsWith('-'));
  return texts.map((text) => Number(areHyphens ? text.slice(1) : text));
}

/** In the order of the numbers in their names, so that 2 comes before 10. */
export function inOrder<T extends { name: string }>(sections: readonly T[]): T[] {
  if (sections.length === 0) return [];
  const numbers = numbersIn(sections.map(({ name }) => name));
  const byName = (a: number, b: number): number =>
    sections[a].name.localeCompare(sections[b].name, 'en', { numeric: true });
  return [...sections.keys()]
    .sort((a, b) => (numbers ? numbers[a] - numbers[b] : byName(a, b)))
    .map((n) => sections[n]);
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

/** How many of the smallest step each number lies beyond the first. */
function stepsIn(names: readonly string[]): number[] {
  const numbers = numbersIn(names) ?? [...names.keys()];
  const steps = numbers.slice(1).map((number, n) => number - numbers[n]);
  const least = Math.min(...steps.filter((step) => step > 0));
  return numbers.map((number) => (number - numbers[0]) / least);
}

/** Says where the numbers of names that are in order stop being even. Null if they never do. */
export function firstGap(names: readonly string[]): string | null {
  const at = stepsIn(names).findIndex((step, n) => Math.abs(step - n) > 1e-6);
  return at < 0 ? null : `The numbering is uneven between ${names[at - 1]} and ${names[at]}.`;
}

/** The slice of each section. A lost one would put all that follow it in the wrong place. */
export function slicesOf(names: readonly string[], gaps: GapRule): number[] {
  const gap = firstGap(names);
  if (!gap || gaps === 'close') return [...names.keys()];
  const steps = stepsIn(names);
  const canKeep = steps.every(isWhole) && new Set(steps).size === steps.length;
  if (canKeep && gaps === 'keep') return steps.map(Math.round);
  const keep = canKeep ? 'leave room for the missing sections (--gaps keep)' : 'renumber them';
  throw new Problem(gap, `Either ${keep}, or space them evenly as they are (--gaps close).`);
}

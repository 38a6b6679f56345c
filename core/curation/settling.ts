import type { Atlas } from '../labels/atlas.ts';
import type { Census } from '../labels/census.ts';
import { appendRun, forEachRun, type Patch } from '../labels/patch.ts';
import { mirrorPatch, type Mirror } from './following.ts';
import { paintParts } from './parts.ts';
import { obey, type Rules } from './rules.ts';

export interface Manner {
  /** The labels that the edit is about. Only these are emptied; without it, any. */
  own?: ReadonlySet<number>;
  rules: Rules;
  mirror: Mirror | null;
}

/** Turns what a tool or the brush would like into the patch that is made. */
export function settle(
  atlas: Atlas & { census: Census },
  wished: Patch,
  { own, rules, mirror }: Manner,
): { patch: Patch; lines: string[] } {
  const paired = (mirror?.pairs ?? []).filter((pair) => pair.some((id) => own?.has(id)));
  const subjects = own && new Set([...own, ...paired.flat()]);
  const both = mirror ? mirrorPatch(atlas.grid, atlas.ids, wished, mirror) : wished;
  const runs: number[] = [];
  forEachRun(paintParts(atlas, both, rules), (start, length, from, to) => {
    if (from !== to && (to !== 0 || (subjects?.has(from) ?? true)))
      appendRun(runs, start, length, from, to);
  });
  return obey(Uint32Array.from(runs), rules, subjects);
}

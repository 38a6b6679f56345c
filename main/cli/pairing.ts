import { Option } from 'commander';
import type { Baseline } from '../../core/api/comparing.ts';
import { labelsOn, pairLayers, type Partners } from '../../core/comparing/layer-pairs.ts';
import type { OpenLayer } from '../../core/comparing/projects.ts';
import { Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { collect } from './options.ts';

export const pairOption = (): Option =>
  new Option(
    '--pair <layer=layer>',
    'Pair a label layer of the project with one of the other, or with none. Without it, by name.',
  ).argParser(collect);

export function openLayers({ layers }: Baseline): OpenLayer[] {
  return layers.map((stored) => ({ layer: stored.layer, ids: labelsOn(stored).ids }));
}

function idOf({ title, layers }: Baseline, name: string): number {
  const found = layers.find(({ layer }) => layer.name === name);
  if (found) return found.layer.id;
  const names = listed(layers.map(({ layer }) => `"${layer.name}"`));
  throw new Problem(`${title}: It has no label layer "${name}".`, `It has ${names || 'none'}.`);
}

export function partnersFrom(own: Baseline, other: Baseline, pairs: string[] = []): Partners {
  const chosen = pairs.map((text): [number, number | null] => {
    const [, name, partner] = /^(.+?)=(.*)$/.exec(text) ?? [];
    if (!name) throw new Problem(`"${text}" is no pair of layers.`, 'Write it as MINE=THEIRS.');
    return [idOf(own, name), partner ? idOf(other, partner) : null];
  });
  const [a, b] = [own, other].map(({ layers }) => layers.map(({ layer }) => layer));
  return pairLayers(a, b, new Map(chosen));
}

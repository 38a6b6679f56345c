import { computed } from 'vue';
import type { LayerInput } from '../../core/api/operation.ts';
import { sideFirst, withoutSide } from '../../core/project/sideless.ts';
import type { SurfaceState } from '../../core/mesh/stored.ts';
import { Problem } from '../../core/problem.ts';
import type { Surface } from '../../core/project/surface.ts';
import { alignments, labelLayer, selectedLayer, stack, surfaces } from '../project/state.ts';
import { themeOf } from './overlays.ts';
import { scene } from './settings.ts';

/** What a form offers for an input. */
export interface Option {
  value: string;
  text: string;
}

/** One hemisphere or mesh, or both hemispheres of one brain. */
export interface Subject extends Option {
  members: Surface[];
}

/** Mesh inputs that are another brain's. The rest are shapes of the subject. */
const OF_ANOTHER = ['to', 'fixed'];
/** A folded hemisphere tells its depth, and a kept alignment its images. */
const UNASKED = ['vertexData movingDepth', 'vertexData fixedDepth', 'space moving', 'space fixed'];
const FOLDED: (SurfaceState | null)[] = ['mid', 'white', 'pial', null];

export const subjects = computed((): Subject[] => {
  const pairs = surfaces.value.flatMap((left) => {
    const brain = withoutSide(left.name);
    const right = surfaces.value.find(
      ({ side, name }) => side === 'right' && withoutSide(name) === brain,
    );
    return left.side === 'left' && right ? { text: `Both: ${brain}`, members: [left, right] } : [];
  });
  return [
    ...pairs,
    ...surfaces.value.map((each) => ({ text: sideFirst(each), members: [each] })),
  ].map((each) => ({
    ...each,
    value: each.members.map(({ id }) => id).join(),
  }));
});

export const isOfSubject = ({ kind, name }: LayerInput): boolean =>
  kind === 'mesh' && !OF_ANOTHER.includes(name);
export const isAsked = (input: LayerInput): boolean =>
  !isOfSubject(input) && !UNASKED.includes(`${input.kind} ${input.name}`);

function layerOptions({ kind, name }: LayerInput): Option[] {
  const likely =
    name === 'segmentation' ? stack.value.find((l) => /seg|tissue/i.test(l.name)) : undefined;
  const first =
    likely ?? (kind === 'labels' || name === 'like' ? labelLayer.value : selectedLayer.value);
  return [...new Set([first ?? [], stack.value.toReversed()].flat())]
    .filter((layer) => kind !== 'labels' || layer.kind === 'labels')
    .map(({ id, name: text }) => ({ value: `${id}`, text }));
}

/** The likeliest first. */
export function optionsFor(input: LayerInput, { members }: Pick<Subject, 'members'>): Option[] {
  if (input.kind === 'mesh')
    return subjects.value.filter((each) => !each.members.some((one) => members.includes(one)));
  if (input.kind === 'transform')
    return alignments.value.map(({ id, names }) => ({
      value: `${id}`,
      text: `${names.scan} to ${names.template}`,
    }));
  if (input.kind !== 'vertexData') return layerOptions(input);
  const has = (theme: string): boolean =>
    members.every(({ overlays }) => overlays.some((each) => themeOf(each) === theme));
  const all = [scene.value.colours, ...members.flatMap(({ overlays }) => overlays.map(themeOf))];
  return [...new Set(all)]
    .filter((theme) => theme && has(theme))
    .map((theme) => ({ value: theme, text: theme }));
}

function shapeFor({ name, shapes }: Surface, input: string, bySphere: boolean): number {
  const states = bySphere ? ['sphere'] : input === 'white' || input === 'pial' ? [input] : FOLDED;
  const shape = states.flatMap((state) => shapes.find((each) => each.state === state) ?? []).at(0);
  if (shape) return shape.id;
  throw new Problem(`${name} has no ${states[0]} surface.`, 'Open it or make it first.');
}

/** The ids that feed an input, for some members of the subject and what the form has chosen. */
export function idsFor(
  input: LayerInput,
  members: Surface[],
  chosen: string,
  bySphere: boolean,
): number[] {
  if (isOfSubject(input)) {
    const lacking = members.some(({ shapes }) => !shapes.some(({ state }) => state === input.name));
    return input.count === 'optional' && lacking
      ? []
      : members.map((each) => shapeFor(each, input.name, bySphere));
  }
  if (!chosen) return [];
  if (input.kind === 'vertexData')
    return members.flatMap(
      ({ overlays }) => overlays.findLast((each) => themeOf(each) === chosen)?.id ?? [],
    );
  if (input.kind !== 'mesh') return [Number(chosen)];
  const others = subjects.value.find(({ value }) => value === chosen)?.members ?? [];
  return members.map(({ side }) =>
    shapeFor(others.find((each) => each.side === side) ?? others[0], input.name, bySphere),
  );
}

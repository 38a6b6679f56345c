import { computed } from 'vue';
import type { Alignment } from '../../core/project/alignment.ts';
import type { Layer } from '../../core/project/layer.ts';
import { sharesGrid, T2, templateAt } from '../../core/segmenting/template.ts';
import { alignments, layers, scans, templates, view } from '../project/state.ts';

export const rawScans = computed(() => scans.value.filter(({ segment }) => !segment));

/** The T1 of each template folder, and each image that could be one. */
export function templatesFor(scan: number): Layer[] {
  return [
    ...templates.value.map(({ images }) => images[0]),
    ...rawScans.value.filter(({ id, name }) => id !== scan && !T2.test(name)),
  ];
}

/** The accepted alignments of a scan to a template's T1 or T2, the latest first. */
export function alignmentsOf(scan: number, template: number): Alignment[] {
  const images = templateAt(template, templates.value, layers.value)?.images ?? [{ id: template }];
  return alignments.value
    .filter(({ setup }) => setup.scan === scan && images.some(({ id }) => id === setup.template))
    .toReversed();
}

/** The one that it was aligned to last, or that Align has chosen, or that was added last. */
export function likelyTemplate(scan: number): number {
  const offered = templatesFor(scan).map(({ id }) => id);
  const { draft } = view.value;
  const candidates = [
    alignments.value.findLast(({ setup }) => setup.scan === scan)?.setup.template,
    draft.scan === scan ? draft.template : undefined,
    templates.value.at(-1)?.images[0].id,
  ];
  return candidates.find((id) => id && offered.includes(id)) ?? 0;
}

/** By its name. One that lies on the grid of another T1 is that one's. */
export function likelyT2(t1: Layer | undefined): Layer | undefined {
  const others = rawScans.value.filter((layer) => layer !== t1);
  const named = others.filter(({ name }) => T2.test(name));
  const isTaken = (t2: Layer): boolean =>
    others.some((layer) => !named.includes(layer) && sharesGrid(layer, t2));
  return named.find((t2) => t1 && sharesGrid(t2, t1)) ?? named.find((t2) => !isTaken(t2));
}

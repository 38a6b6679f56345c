import { computed } from 'vue';
import type { Alignment } from '../../core/project/alignment.ts';
import type { Layer } from '../../core/project/layer.ts';
import { sharesGrid, T2, templateAt } from '../../core/segmenting/template.ts';
import { alignments, layers, scans, stack, templates, view } from '../project/state.ts';

export const imageLayers = computed(() => stack.value.filter(({ kind }) => kind === 'image'));

/** The T1 of each template folder, and each image that could be one. */
export function templatesFor(scan: number): Layer[] {
  return [
    ...templates.value.map(({ images }) => images[0]),
    ...scans.value.filter(({ id }) => id !== scan),
  ];
}

/** The accepted alignments of a scan to a template's T1 or T2, the latest first. */
export function alignmentsOf(scan: number, template: number): Alignment[] {
  const images = templateAt(template, templates.value, layers.value)?.images ?? [];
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

/** By its name. One on the T1's grid comes first. */
export function likelyT2(t1: Layer | undefined): Layer | undefined {
  const named = scans.value.filter((layer) => layer !== t1 && T2.test(layer.name));
  return named.find((layer) => t1 && sharesGrid(layer, t1)) ?? named.at(0);
}

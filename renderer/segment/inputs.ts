import type { LayerInput, OperationInfo } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { sharesGrid, TISSUE_NAME } from '../../core/segmenting/template.ts';
import { alignments, labelLayers, selectedLayer, stack, surfaces } from '../project/state.ts';
import { scans, viewOf } from '../project/state.ts';
import { likelyT2, likelyTemplate, templatesFor } from './choices.ts';

export type Option = Pick<Layer, 'id' | 'name'>;

/** What can feed an input, the top of the stack first. `subject` feeds the operation's first. */
export function optionsFor({ kind, name }: LayerInput, subject: number): Option[] {
  if (kind === 'template') return templatesFor(subject);
  if (kind === 'transform') {
    return alignments.value
      .map(({ id, names, title }) => ({ id, name: `${names.scan} to ${names.template}: ${title}` }))
      .toReversed();
  }
  if (name === 't2' || name === 'contrast')
    return stack.value
      .filter((layer) => layer.kind === 'image' && layer.id !== subject)
      .toReversed();
  if (kind !== 'mesh' && kind !== 'vertexData')
    return (kind === 'labels' ? labelLayers : stack).value.toReversed();
  return surfaces.value.flatMap((surface) =>
    piecesOf([surface])
      .filter((piece) => (piece.kind === 'shape') === (kind === 'mesh'))
      .map(({ id, name }) => ({ id, name: `${name} of ${surface.name}` })),
  );
}

/** What a layer for an input is called, where that is not the input's own label. */
const NAMES: Record<string, RegExp> = {
  mask: /brain.?mask/i,
  tissue: /^(synthetic )?tissue|segmentation/i,
  white: /^(synthetic )?tissue|segmentation/i,
  image: /^corrected/i,
};

/** "Bias field of Brain mask" is no mask. */
function named({ name, label }: LayerInput, options: Option[]): Option | undefined {
  return options.find((option) => {
    const [what] = option.name.toLowerCase().split(' of ');
    if (name === 'atlas') return !TISSUE_NAME.test(what);
    return NAMES[name]?.test(what) ?? what.startsWith(label.toLowerCase());
  });
}

/** What suits an operation better than the scan or the topmost atlas. */
const SUBJECTS: Partial<Record<string, RegExp>> = {
  modulate: /^grey probability/i,
  'labels.fit-cortex': /^CHARM/i,
  regions: /^CHARM/i,
};

/** The selected image, or else the scan in sight. */
function likelySubject(id: string, input: LayerInput): number | undefined {
  const options = optionsFor(input, 0);
  const suited = options.filter(({ name }) => SUBJECTS[id]?.test(name));
  if (suited.length > 0)
    return (suited.find((each) => each.id === selectedLayer.value?.id) ?? suited[0]).id;
  if (input.kind === 'labels') return (named(input, options) ?? options.at(0))?.id;
  const inSight = scans.value.findLast((layer) => viewOf(layer).visible);
  return (selectedLayer.value?.kind === 'image' ? selectedLayer.value : inSight)?.id;
}

function likelyFor(input: LayerInput, subject: Layer | undefined): number | undefined {
  const id = subject?.id ?? 0;
  const fits = (layer: Layer): boolean =>
    layer !== subject && !!subject && sharesGrid(layer, subject);
  const aligned = alignments.value.findLast(({ setup }) =>
    stack.value.some((layer) => layer.id === setup.scan && (layer === subject || fits(layer))),
  );
  if (input.kind === 'transform') return aligned?.id;
  if (input.kind === 'template')
    return input.count !== 'optional' || aligned
      ? likelyTemplate(aligned?.setup.scan ?? id)
      : undefined;
  if (input.name === 't2') {
    const t2 = likelyT2(subject);
    return t2 && (input.count === 'one' || fits(t2)) ? t2.id : undefined;
  }
  const offered = optionsFor(input, id);
  const near = stack.value.filter((layer) => fits(layer) && offered.includes(layer));
  return named(input, near.toReversed())?.id;
}

/** What a form starts with, by input. */
export function likelyInputs(
  { id: operation, inputs: [first, ...others] }: OperationInfo,
  chosen = first.count === 'many' ? undefined : likelySubject(operation, first),
): Record<string, number[]> {
  const subject = stack.value.find(({ id }) => id === chosen);
  const entries = others.map((input) => [
    input.name,
    [
      ((input.count !== 'many' || input.kind === 'template') && likelyFor(input, subject)) || [],
    ].flat(),
  ]);
  return { [first.name]: chosen ? [chosen] : [], ...Object.fromEntries(entries) };
}

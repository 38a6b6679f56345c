import type { LayerInput, OperationInfo } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { sharesGrid } from '../../core/segmenting/template.ts';
import { alignments, labelLayers, selectedLayer, stack, surfaces } from '../project/state.ts';
import { topImage } from '../project/state.ts';
import { likelyT2, likelyTemplate, templatesFor } from './choices.ts';

export type Option = Pick<Layer, 'id' | 'name'>;

/** What can feed an input, the top of the stack first. `subject` feeds the operation's first. */
export function optionsFor({ kind }: LayerInput, subject: number): Option[] {
  if (kind === 'template') return templatesFor(subject);
  if (kind === 'transform') {
    return alignments.value
      .map(({ id, names, title }) => ({ id, name: `${names.scan} to ${names.template}: ${title}` }))
      .toReversed();
  }
  if (kind !== 'mesh' && kind !== 'vertexData')
    return (kind === 'labels' ? labelLayers : stack).value.toReversed();
  return surfaces.value.flatMap((surface) =>
    piecesOf([surface])
      .filter((piece) => (piece.kind === 'shape') === (kind === 'mesh'))
      .map(({ id, name }) => ({ id, name: `${name} of ${surface.name}` })),
  );
}

function likelySubject(input: LayerInput): number | undefined {
  const called = named(input, optionsFor(input, 0));
  if (input.kind === 'labels') return (called ?? optionsFor(input, 0).at(0))?.id;
  if (input.name === 'tissue' && called) return called.id;
  return (selectedLayer.value?.kind === 'image' ? selectedLayer.value : topImage.value)?.id;
}

/** An input called "mask" takes "Brain mask of T1", and not "Bias field of Brain mask". */
function named({ label }: LayerInput, options: Option[]): Option | undefined {
  const word = label.toLowerCase().replace(/s$/, '');
  return options.find(({ name }) => name.toLowerCase().split(' of ')[0].includes(word));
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
    return input.count === 'one' || aligned ? likelyTemplate(aligned?.setup.scan ?? id) : undefined;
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
  { inputs: [first, ...others] }: OperationInfo,
  chosen = first.count === 'many' ? undefined : likelySubject(first),
): Record<string, number[]> {
  const subject = stack.value.find(({ id }) => id === chosen);
  const entries = others.map((input) => [
    input.name,
    [(input.count !== 'many' && likelyFor(input, subject)) || []].flat(),
  ]);
  return { [first.name]: chosen ? [chosen] : [], ...Object.fromEntries(entries) };
}

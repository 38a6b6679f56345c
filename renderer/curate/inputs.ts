import { tabulates, type LayerInput, type OperationInfo } from '../../core/api/operation.ts';
import { gridsDiffer, matchOfGrids } from '../../core/geometry/matching.ts';
import type { LabelLayer, Layer } from '../../core/project/layer.ts';
import { confirmAction } from '../common/dialogs.ts';
import { labelLayer, scans, stack, topImage } from '../project/state.ts';
import { landmarks } from './building/landmarks.ts';
import { agreed, forms, toolOf } from './form.ts';

/** The first input starts with the label layer, so it is offered only if it takes more. */
export function inputsToShow({ inputs }: OperationInfo): LayerInput[] {
  return inputs.filter(({ count }, n) => n > 0 || count === 'many');
}

export function candidatesFor({ kind, name }: LayerInput): Layer[] {
  const wanted = kind === 'labels' ? 'labels' : /^(image|mri)/.test(name) ? 'image' : null;
  return stack.value.filter(
    (layer) => layer.id !== labelLayer.value?.id && layer.kind === (wanted ?? layer.kind),
  );
}

function isOffGrid({ grid }: Layer, onto: Layer | undefined = labelLayer.value): boolean {
  return !!onto && matchOfGrids(grid, onto.grid) === 'different';
}

/** The image in sight, with the other scan on its grid or else those named T1 or T2. */
function usualGuides(): Layer[] {
  const top = topImage.value;
  const alike = scans.value.filter(
    ({ grid }) => top && matchOfGrids(grid, top.grid) !== 'different',
  );
  const partners = alike.filter(
    ({ name }) => alike.length === 2 || /(?<![a-z])t[12](?!\d)/i.test(name),
  );
  return stack.value.filter((layer) => layer === top || partners.includes(layer));
}

export function layersFor(info: OperationInfo, input: LayerInput): Layer[] {
  const [candidates, chosen] = [candidatesFor(input), forms[info.id].layers[input.name]];
  if (chosen) return candidates.filter(({ id }) => chosen.includes(id));
  if (input.count === 'many' && tabulates(info))
    return candidates.filter((each) => !isOffGrid(each));
  if (toolOf(info)?.reads === 'images' || info.id === 'labels.paint') return usualGuides();
  if (input.count !== 'one') return [];
  const shown = ['image', 'mri'].includes(input.name) ? topImage.value : undefined;
  return shown ? [shown] : candidates.length === 1 ? candidates : [];
}

export function layerAt(info: OperationInfo, name: string): Layer | undefined {
  const input = info.inputs.find((each) => each.name === name);
  return input && layersFor(info, input).at(0);
}

/** Whose grid the result has. An atlas is built on its mask's. */
function gridOwner(info: OperationInfo, layer: LabelLayer): Layer {
  return (info.makesLayer && layerAt(info, 'mask')) || layer;
}

/** Those that would be resampled as they lie. Aligning to an MRI takes any grids. */
export function layersOffGrid(info: OperationInfo, layer: LabelLayer): Layer[] {
  if (!info.fields.some(({ name }) => name === 'resample')) return [];
  const isMatched = layerAt(info, 'mri') && forms[info.id].values.fit !== 'landmarks';
  const others = inputsToShow(info)
    .filter(({ kind, name }) => kind !== 'space' && name !== 'mri')
    .flatMap((input) => layersFor(info, input));
  const all = isMatched || landmarks.value.length > 0 ? others : [layer, ...others];
  return all.filter((each) => isOffGrid(each, gridOwner(info, layer)));
}

export function awaitsResampling(info: OperationInfo, layer: LabelLayer): boolean {
  return layersOffGrid(info, layer).some(({ id }) => !agreed.has(id));
}

/** Volumes on different grids are never combined silently. Asked once for each. */
export async function confirmResampling(info: OperationInfo, layer: LabelLayer): Promise<boolean> {
  const fresh = layersOffGrid(info, layer).filter(({ id }) => !agreed.has(id));
  if (fresh.length === 0) return true;
  const owner = gridOwner(info, layer);
  const text = [
    ...fresh.map(({ name, grid }) => gridsDiffer(name, grid, owner.grid)),
    `Tools can read it on the grid of ${owner.name}, which is right only if the two are aligned. No layer is changed by that.`,
  ];
  if (!(await confirmAction('The grids differ', text.join('\n\n'), 'Resample'))) return false;
  for (const { id } of fresh) agreed.add(id);
  return true;
}

export function layerIds(info: OperationInfo): Record<string, number[]> {
  return Object.fromEntries(
    inputsToShow(info).map((input) => [input.name, layersFor(info, input).map(({ id }) => id)]),
  );
}

import type { Layer } from '../../core/project/layer.ts';
import { layerViewSchema, type LayerView } from '../../core/project/view.ts';

/** A colour map leaves what lies at or below its range clear, so these lie over the anatomy. */
const IMAGE_LOOKS: [RegExp, Partial<LayerView>][] = [
  [/^(cortical )?thickness/i, { colourMap: 'Viridis', range: [0.01, 4], opacity: 0.9 }],
  [/^curvature/i, { colourMap: 'Blue to red', range: [-0.6, 0.6] }],
  [/^area/i, { colourMap: 'Viridis' }],
  [/^[^ ]*( matter)? probabilit/i, { colourMap: 'Hot', range: [0.01, 1], opacity: 0.7 }],
];

/** How a result is first shown, by its name. */
export function lookOf(layer: Layer, visible: boolean): LayerView {
  if (layer.kind === 'image') {
    const look = IMAGE_LOOKS.find(([name]) => name.test(layer.name))?.[1];
    const white = layer.segment?.result === 'corrected' && layer.segment.setup.parameters.whiteMean;
    const range = typeof white === 'number' ? [0, 1.3 * white] : null;
    return layerViewSchema.parse({ visible, range, ...look });
  }
  const { labels } = layer.table;
  return layerViewSchema.parse({
    visible,
    opacity: 0.35,
    style: /^(fused )?brain mask/i.test(layer.name) ? 'outlined' : 'both',
    activeLabel: labels.length === 1 ? labels[0].id : 0,
  });
}

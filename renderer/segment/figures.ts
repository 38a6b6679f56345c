import { computed } from 'vue';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { countTogether } from '../../core/labels/census.ts';
import { censusOfLayer } from '../project/voxels.ts';
import { results } from './state.ts';

/** It follows each edit. */
function millilitres(result: string, id?: number): number | undefined {
  const layer = results.value.find(({ segment }) => segment.result === result);
  if (layer?.kind !== 'labels') return undefined;
  const census = censusOfLayer(layer);
  const voxels = countTogether(census, id ? [id] : census.keys())?.voxels ?? 0;
  return (voxels * voxelVolumeMm3(layer.grid)) / 1000;
}

/** Each is a name and a value. */
export const figures = computed(() => {
  const found = new Map(results.value.flatMap(({ segment }) => Object.entries(segment.figures)));
  const all: [name: string, value: number | undefined, digits: number, unit: string][] = [
    ['Brain', millilitres('mask'), 1, ' ml'],
    ['Thickness', found.get('medianThicknessMm'), 2, ' mm'],
    ['Grey', millilitres('tissue', 2), 1, ' ml'],
    ['Contrast/noise', found.get('contrastToNoise'), 1, ''],
    ['White', millilitres('tissue', 3), 1, ' ml'],
    ['Shading', found.get('shading'), 1, ' : 1'],
  ];
  return all.flatMap(([name, value, digits, unit]) =>
    value === undefined ? [] : [[name, value.toFixed(digits) + unit]],
  );
});

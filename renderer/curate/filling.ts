import { PaintBucket, Spline } from '@lucide/vue';
import { reactive } from 'vue';
import { PLANES } from '../../core/curation/places.ts';
import { borderOf, traceLevel } from '../../core/curation/tracing.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import type { Action } from '../common/action.ts';
import { activeLabel, labelLayer } from '../project/state.ts';
import { steppedNormal, stepUnderPointer } from '../viewer/actions.ts';
import { cursorMm, pointer } from '../viewer/navigation.ts';
import { showSketches } from '../viewer/sketches.ts';
import { tool, type GestureStart, type Tool } from '../viewer/tools.ts';
import { everyLabel, forms, operationOf } from './form.ts';
import { layerToDrawOn, runAtPointer } from './pointing.ts';
import { workpieceFor } from './quick.ts';

export const filling = reactive({ inVolume: false });

/** It acts where the button is released, so a press can still be moved to the right place. */
function clicking(operation: string, verb: string, inSlice: () => boolean): GestureStart {
  return ({ worldMm }, normal) => {
    let at = worldMm;
    return {
      move: (spot) => (at = spot.worldMm),
      end() {
        const layer = layerToDrawOn(true, operation);
        const given = { at, ...(inSlice() && { plane: PLANES[normal] }) };
        if (layer)
          void runAtPointer(operation, layer.id, given, `${verb} ${activeLabel.value?.name}`);
      },
    };
  };
}

export const FILL: Tool = {
  title: 'Flood fill',
  hint: 'Click a region to fill it. With images ticked, it stops at their edges.',
  icon: PaintBucket,
  key: '9',
  cursor: 'cell',
  left: clicking('labels.flood', 'Fill with', () => !filling.inVolume),
};

export const TRACE: Tool = {
  title: 'Level tracing',
  hint: "Point at a structure's edge, and click when the contour fits.",
  icon: Spline,
  key: '0',
  cursor: 'crosshair',
  left: clicking('labels.trace', 'Trace', () => true),
};

showSketches(() => {
  const [info, layer] = [operationOf('labels.trace'), labelLayer.value];
  if (tool.value !== TRACE || !info || !layer || !pointer.value) return [];
  const [{ worldMm: at, normal }, { inside, reach }] = [pointer.value, forms[info.id].values];
  const image = workpieceFor(info, layer)?.images.at(0);
  if (!image || offsetAt(layer.grid, at) < 0) return [];
  const level = { at, normal, darker: inside === 'darker', reachMm: Math.max(0, Number(reach)) };
  return [{ lines: borderOf(traceLevel(layer.grid, image, level)), views: [normal] }];
});

async function copySlice(steps: number): Promise<void> {
  const layer = layerToDrawOn(!everyLabel.value);
  const given = { at: cursorMm.value, plane: PLANES[steppedNormal()], steps };
  const title = `Copy ${everyLabel.value ? 'labels' : activeLabel.value?.name} to the next slice`;
  if (!layer) return;
  await runAtPointer('labels.copy-slice', layer.id, given, title);
  stepUnderPointer(steps);
}

export const COPY_ACTIONS: Action[] = [
  {
    title: 'Copy the outline to the next slice',
    keys: ['Shift+PageUp', 'Shift+F'],
    run: () => copySlice(1),
  },
  {
    title: 'Copy the outline to the previous slice',
    keys: ['Shift+PageDown', 'Shift+B'],
    run: () => copySlice(-1),
  },
];

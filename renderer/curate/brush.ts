import { Brush as BrushIcon, Eraser, WandSparkles } from '@lucide/vue';
import { reactive } from 'vue';
import type { Axis } from '../../core/geometry/affine.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { notify } from '../common/notices.ts';
import { activeLabel } from '../project/state.ts';
import { cursorMm, pointer } from '../viewer/navigation.ts';
import type { Gesture, GestureStart, Spot, Tool } from '../viewer/tools.ts';
import { forms, operationOf } from './form.ts';
import { afterStepping, layerToDrawOn } from './pointing.ts';
import { workpieceFor } from './quick.ts';
import { strokeOn, type StrokePlan } from './stroking.ts';

export const DIAMETER_LIMITS_MM = [0.05, 20];

export const brush = reactive({
  diameterMm: 2,
  ball: false,
  eraseAll: false,
  /** A pen reaches the diameter at full pressure. */
  pressure: true,
});

export function resizeBrush(steps: number): void {
  const [least, most] = DIAMETER_LIMITS_MM;
  const stepMm = brush.diameterMm + steps * 1e-6 < 1 ? 0.1 : brush.diameterMm < 5 ? 0.25 : 1;
  const next = Number((brush.diameterMm + steps * stepMm).toFixed(2));
  brush.diameterMm = Math.max(least, Math.min(most, next));
}

function radiusMm({ pressure = 1 }: Pick<Spot, 'pressure'>): number {
  return ((brush.pressure ? pressure : 1) * brush.diameterMm) / 2;
}

function edgesFor(layer: LabelLayer): StrokePlan['edges'] {
  const info = operationOf('labels.paint');
  const images = (info && workpieceFor(info, layer)?.images) ?? [];
  if (images.length > 0) return { images, percent: Number(forms['labels.paint'].values.tolerance) };
  notify('info', 'The adaptive brush needs an image.');
  return undefined;
}

function begin(kind: 'plain' | 'adaptive' | 'erasing', normal: Axis): Gesture | null {
  const [erasing, adaptive] = [kind === 'erasing', kind === 'adaptive'];
  const label = erasing && brush.eraseAll ? undefined : activeLabel.value;
  const layer = layerToDrawOn(!erasing || !brush.eraseAll, adaptive ? 'labels.paint' : undefined);
  const edges = layer && adaptive ? edgesFor(layer) : undefined;
  if (!layer || (adaptive && !edges)) return null;
  const title = `${erasing ? 'Erase' : 'Paint'} ${label?.name ?? 'labels'}`;
  const flatAxis = brush.ball ? null : normal;
  return strokeOn(layer, { title, label: label?.id ?? 0, erasing, flatAxis, radiusMm, edges });
}

function paint(kind: Parameters<typeof begin>[0]): GestureStart {
  return (_, normal) => afterStepping(() => begin(kind, normal));
}

/** A ball also shows where it cuts the other two slices. */
function outlineMm(normal: Axis): number {
  if (!pointer.value || (!brush.ball && pointer.value.normal !== normal)) return 0;
  const awayMm = pointer.value.worldMm[normal] - cursorMm.value[normal];
  return Math.sqrt(Math.max(0, radiusMm(pointer.value) ** 2 - awayMm ** 2));
}

const common = { cursor: 'crosshair', right: paint('erasing'), outlineMm, resize: resizeBrush };

export const BRUSH: Tool = {
  ...common,
  title: 'Brush',
  hint: 'The right button erases.',
  icon: BrushIcon,
  key: '4',
  left: paint('plain'),
};

export const ERASER: Tool = {
  ...common,
  title: 'Eraser',
  hint: 'Locked and hidden labels are spared.',
  icon: Eraser,
  key: '5',
  left: paint('erasing'),
};

export const ADAPTIVE_BRUSH: Tool = {
  ...common,
  title: 'Adaptive brush',
  hint: 'It paints only what looks like the place where you press.',
  icon: WandSparkles,
  key: '6',
  left: paint('adaptive'),
};

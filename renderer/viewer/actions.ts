import { SLICE_NAMES } from '../../core/display/raster.ts';
import { perAxis, type Axis } from '../../core/geometry/affine.ts';
import { toggle, type Action } from '../common/action.ts';
import { view } from '../project/state.ts';
import { showLabels } from './coats.ts';
import { centreOnCursor, cursorMm, maximised, moveCursor, pointer } from './navigation.ts';
import { showCrosshair, stepSlice, toggleMaximised, zoomBy, zoomToFit } from './navigation.ts';
import { probeMm } from './probe.ts';

/** The slices that keys step through: those under the pointer, or else alone in sight, or coronal. */
export function steppedNormal(): Axis {
  return pointer.value?.normal ?? (typeof maximised.value === 'number' ? maximised.value : 1);
}

export function stepUnderPointer(steps: number): void {
  const normal = steppedNormal();
  stepSlice(normal, steps);
  pointer.value &&= {
    normal,
    worldMm: perAxis((a) => (a === normal ? cursorMm.value : probeMm.value)[a]),
  };
}

export const VIEW_ACTIONS: Action[][] = [
  [
    {
      title: 'Go to coordinate',
      keys: ['Ctrl+G'],
      run: () => document.getElementById('cursor')?.focus(),
    },
    { title: 'Cursor to pointer', keys: ['V'], run: () => moveCursor(probeMm.value) },
    { title: 'Next slice', keys: ['PageUp', 'F'], run: () => stepUnderPointer(1) },
    { title: 'Previous slice', keys: ['PageDown', 'B'], run: () => stepUnderPointer(-1) },
  ],
  [
    { title: 'Zoom in', keys: ['Ctrl+=', 'Ctrl++'], run: () => zoomBy(1.4) },
    { title: 'Zoom out', keys: ['Ctrl+-'], run: () => zoomBy(1 / 1.4) },
    { title: 'Zoom to fit', keys: ['R'], run: zoomToFit },
    { title: 'Centre on cursor', keys: ['C'], run: centreOnCursor },
  ],
  ([1, 0, 2, '3D'] as const).map((which, n) => ({
    get title() {
      const corner = view.value.workspace === 'Align' ? 'Results' : '3D';
      return `${which === '3D' ? corner : SLICE_NAMES[which]} view alone`;
    },
    keys: [`Alt+${n + 1}`],
    checked: () => maximised.value === which,
    run: () => toggleMaximised(which),
  })),
  [
    { title: 'Show labels', keys: ['S'], ...toggle(() => showLabels, 'value') },
    { title: 'Show crosshair', keys: ['X'], ...toggle(() => showCrosshair, 'value') },
    { title: 'Interpolate images', keys: ['I'], ...toggle(() => view.value, 'interpolate') },
    {
      title: 'Radiological display (left on the right)',
      ...toggle(() => view.value, 'radiological'),
    },
  ],
];

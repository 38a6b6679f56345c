import { Contrast, Crosshair, Hand } from '@lucide/vue';
import { shallowRef, type Component } from 'vue';
import { perAxis, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import type { Action } from '../common/action.ts';
import { selectedLayer, topImage, viewOf } from '../project/state.ts';
import { rangeOf } from './coats.ts';
import { comparison } from './comparison.ts';
import { moveCursor, panBy, zoomBy } from './navigation.ts';

/** Where the pointer is in the world, and on the screen in CSS pixels. */
export interface Spot {
  worldMm: Vec3;
  x: number;
  y: number;
  /** The millimetres that a pixel stands for. */
  pixelMm: number;
  /** A unit vector along the line of sight. In the 3D view it points at the eye. */
  towards: Vec3;
  /** From 0 to 1, while a pen is pressed. */
  pressure?: number;
}

/** One press of a button. `move` is first called with the place of the press. */
export interface Gesture {
  move: (spot: Spot) => void;
  end?: () => void;
}
export type GestureStart = (start: Spot, normal: Axis) => Gesture;

export interface Tool {
  title: string;
  hint: string;
  icon: Component;
  key: string;
  /** The CSS cursor. */
  cursor: string;
  left: GestureStart;
  /** Without it, the right button zooms. */
  right?: GestureStart;
  /** In the 3D view, on the plane through the point that it turns about. Without it, a drag turns. */
  inScene?: (start: Spot) => Gesture | undefined;
  /** The radius of the outline drawn around the pointer, in the slice across `normal`. */
  outlineMm?: (normal: Axis) => number;
  /** Called for Shift and the wheel. */
  resize?: (steps: number) => void;
}

export const pan: GestureStart = (start) => ({
  move: ({ worldMm }) => panBy(perAxis((axis) => start.worldMm[axis] - worldMm[axis])),
});

export const zoom: GestureStart = (start) => {
  let lastY = start.y;
  return {
    move({ y }) {
      zoomBy(Math.exp((lastY - y) / 150), start.worldMm);
      lastY = y;
    },
  };
};

const windowAndLevel: GestureStart = (start) => {
  const selected = selectedLayer.value;
  const shown = selected?.kind === 'image' && viewOf(selected).visible ? selected : topImage.value;
  const image = comparison.value?.image ?? shown;
  const [low, high] = image ? rangeOf(image) : [0, 1];
  return {
    move({ x, y }) {
      const half = ((high - low) / 2) * Math.exp((x - start.x) / 200);
      const level = (low + high) / 2 + ((high - low) * (y - start.y)) / 300;
      if (image) viewOf(image).range = [level - half, level + half];
    },
  };
};

export const VIEW_TOOLS: Tool[] = [
  {
    title: 'Cursor',
    hint: 'Click to move the cursor. Double-click to choose the label there.',
    icon: Crosshair,
    key: '1',
    cursor: 'crosshair',
    left: () => ({ move: ({ worldMm }) => moveCursor(worldMm) }),
  },
  {
    title: 'Pan',
    hint: 'Drag to pan. Drag with the right button to zoom.',
    icon: Hand,
    key: '2',
    cursor: 'grab',
    left: pan,
  },
  {
    title: 'Contrast',
    hint: 'Drag sideways for the window, up and down for the level.',
    icon: Contrast,
    key: '3',
    cursor: 'move',
    left: windowAndLevel,
  },
];

export const tool = shallowRef(VIEW_TOOLS[0]);

export function toolActions(tools: readonly Tool[]): Action[] {
  return tools.map((each) => ({
    title: `${each.title} tool`,
    keys: [each.key],
    checked: () => tool.value === each,
    run: () => (tool.value = each),
  }));
}

import { CircleDot, LogIn, MapPin, Move, Ruler } from '@lucide/vue';
import { watch } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Landmark } from '../../core/planning/plan.ts';
import { reviewFile } from '../api/call.ts';
import { goTo, moveCursor } from '../viewer/navigation.ts';
import { tool, VIEW_TOOLS, type GestureStart, type Tool } from '../viewer/tools.ts';
import { grab, placeEntry, placeTarget } from './dragging.ts';
import { answer, asked, guidance } from './landmarks.ts';
import { addEnd } from './measuring.ts';

const [CURSOR] = VIEW_TOOLS;

/** It acts where the button is released. */
function clicking(act: (worldMm: Vec3) => void): GestureStart {
  return ({ worldMm: startMm }) => {
    let lastMm = startMm;
    return { move: ({ worldMm }) => moveCursor((lastMm = worldMm)), end: () => act(lastMm) };
  };
}

export const DRAG: Tool = {
  title: 'Drag',
  hint: 'Drag a target, an entry or a whole shaft, in a slice or in 3D.',
  icon: Move,
  key: '4',
  cursor: 'default',
  left: (start, normal) => grab(start, false) ?? CURSOR.left(start, normal),
  inScene: (start) => grab(start, true),
};

const TARGET: Tool = {
  title: 'Target',
  hint: 'Click the target in a slice. The right button moves the cursor.',
  icon: CircleDot,
  key: '5',
  cursor: 'crosshair',
  left: (start, normal) => placeTarget(start) ?? CURSOR.left(start, normal),
  right: CURSOR.left,
};

const ENTRY: Tool = {
  title: 'Entry',
  hint: 'Click the entry on the skull in 3D, or any point of the line in a slice.',
  icon: LogIn,
  key: '6',
  cursor: 'crosshair',
  left: (start, normal) => placeEntry(start, false) ?? CURSOR.left(start, normal),
  right: CURSOR.left,
  inScene: (start) => placeEntry(start, true),
};

const DISTANCE: Tool = {
  title: 'Distance',
  hint: 'Click two points, on the skull in 3D or in the slices.',
  icon: Ruler,
  key: '7',
  cursor: 'crosshair',
  left: clicking(addEnd),
  right: CURSOR.left,
};

export const LANDMARK: Tool = {
  title: 'Landmark',
  get hint() {
    return `${guidance.value} Click it. The right button moves the cursor.`;
  },
  icon: MapPin,
  key: '',
  cursor: 'crosshair',
  left: clicking(answer),
  right: CURSOR.left,
};

export const PLAN_TOOLS = [...VIEW_TOOLS, ...(reviewFile ? [] : [DRAG, TARGET, ENTRY]), DISTANCE];

export function guideFrom(name: Landmark): void {
  [asked.value, tool.value] = [name, LANDMARK];
}

export function stopGuiding(): void {
  if (tool.value === LANDMARK) tool.value = CURSOR;
}

watch(asked, (name) => name || stopGuiding());

export function clickInScene(atMm: Vec3): void {
  goTo(atMm);
  if (tool.value === LANDMARK) answer(atMm);
  if (tool.value === DISTANCE) addEnd(atMm);
}

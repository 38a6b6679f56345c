import { AXES, distance, type Vec3 } from '../../core/geometry/affine.ts';
import { midpoint, minus, stepped } from '../../core/geometry/vectors.ts';
import { LANDMARKS } from '../../core/planning/plan.ts';
import { heightIn } from '../viewer/navigation.ts';
import type { Sketch } from '../viewer/sketches.ts';
import { entries } from './colouring.ts';
import { STANDING_MM } from './hard-parts.ts';
import { LANDMARK_TEXTS } from './landmarks.ts';
import { endsMm, measured } from './measuring.ts';
import { screws, shownReadouts } from './results.ts';
import { settings, stored, trajectory } from './state.ts';

/** What is nearer to a slice is drawn as lying in it. */
const IN_SLICE_MM = 0.5;
const MARK_REACH_MM = 2;

/** The part of a straight piece that lies in a slice. */
function within(heightOf: (worldMm: Vec3) => number, fromMm: Vec3, toMm: Vec3): Vec3[][] {
  const [from, rise] = [heightOf(fromMm), heightOf(toMm) - heightOf(fromMm)];
  const ends = [-IN_SLICE_MM, IN_SLICE_MM].map((height) => (height - from) / rise);
  const shares = [Math.max(0, Math.min(...ends)), Math.min(1, Math.max(...ends))];
  return shares[0] < shares[1]
    ? [shares.map((share) => stepped(fromMm, minus(toMm, fromMm), share))]
    : [];
}

/** In a slice, a probe is solid where it lies in it, and dashed where it is only projected. */
export function probeSketches(): Sketch[] {
  return shownReadouts.value.flatMap(({ item, result: { startMm, line } }) => {
    const [{ colour, targetMm }, bold] = [item, item.id === trajectory.value?.id];
    const [topMm, handles] = [stepped(startMm, line.out, STANDING_MM), [targetMm, startMm]];
    const inSlices = AXES.flatMap((view): Sketch[] => [
      { lines: [[targetMm, topMm]], handles, views: [view], colour, dashed: true },
      {
        lines: within(heightIn(view), targetMm, topMm),
        handles: handles.filter((atMm) => Math.abs(heightIn(view)(atMm)) <= IN_SLICE_MM),
        ...{ views: [view], colour, bold },
      },
    ]);
    const inScene: Sketch[] = [
      { lines: [handles], views: ['3D'], colour, dashed: true },
      { lines: bold ? [[startMm, topMm]] : [], handles, views: ['3D'], colour, bold },
    ];
    return [...inSlices, ...inScene];
  });
}

function mark(atMm: Vec3, text: string, tone: Sketch['tone']): Sketch {
  const near = AXES.filter((view) => Math.abs(heightIn(view)(atMm)) <= MARK_REACH_MM);
  return { lines: [], handles: [atMm], note: { atMm, text }, views: [...near, '3D'], tone };
}

/** The points of the step that is open. */
export function markSketches(): Sketch[] {
  const [plan, { step }] = [stored.value, settings.value];
  if (!plan) return [];
  if (step === 'Day') return plan.fiducials.map(({ atMm, name }) => mark(atMm, name, 'guide'));
  if (step === 'Hardware')
    return screws.value.map(({ item }) => mark(item.atMm, item.name, undefined));
  if (step === 'Path')
    return (entries.value?.best ?? []).map(({ entryMm }, n) => ({
      ...mark(entryMm, `${n + 1}`, undefined),
      views: ['3D'],
    }));
  return (step === 'Frame' ? LANDMARKS : []).flatMap((name) => {
    const atMm = plan.landmarks[name];
    return atMm ? mark(atMm, LANDMARK_TEXTS[name].short, 'guide') : [];
  });
}

export function distanceSketches(): Sketch[] {
  const [ends, views] = [endsMm.value, [...AXES, '3D' as const]];
  if (ends.length < 2) return ends.length ? [{ lines: [], handles: ends, views }] : [];
  const path = measured.value?.path;
  const text = `${distance(ends[0], ends[1]).toFixed(1)} mm`;
  return [
    {
      lines: [ends],
      handles: ends,
      note: { atMm: midpoint(ends[0], ends[1]), text },
      views,
      dashed: true,
    },
    { lines: path ? [path.pointsMm] : [], views: ['3D'] },
  ];
}

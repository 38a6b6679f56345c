import { computed, onScopeDispose, watchEffect } from 'vue';
import type { Raster } from '../../core/display/raster.ts';
import { compose, scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { across, cross, dot, minus, stepped, turned, unit } from '../../core/geometry/vectors.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import { headFrame } from '../../core/planning/frames.ts';
import { acrossLine, lineOf, type Line } from '../../core/planning/line.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { inLineRaster, lettersOf, rasterFacing } from '../../core/planning/views.ts';
import { view } from '../project/state.ts';
import { centreMm, cursorMm, moveCursor, obliques, type Oblique } from '../viewer/navigation.ts';
import { settings, stored, storedTrajectory } from './state.ts';
import { uprightSlices } from './upright.ts';

const STEP_MM = 0.25;

/** The section's plane, as a line at right angles to it. */
export const sectionLine = computed((): Line | null => {
  const [plan, { section }] = [stored.value, settings.value];
  if (!plan || !section) return null;
  const { atMm, tiltDeg, swivelDeg } = section;
  return lineOf(plan, { targetMm: [...atMm], approach: { tiltDeg, swivelDeg } });
});

export function moveSection(mm: number): void {
  const [line, { section }] = [sectionLine.value, settings.value];
  if (line && section) section.atMm = stepped(line.targetMm, line.out, mm);
}

/** The plane across a line at its target, around what is nearest to `aroundMm`. Dorsal is up in a steep one. */
export function rasterAcross(
  plan: Plan,
  line: Line,
  aroundMm: Vec3,
  pixelMm: number,
  size: readonly number[],
): Raster {
  const [{ front }, dorsal] = [acrossLine(plan, line), turned(headFrame(plan).toWorld, [0, 0, 1])];
  const up =
    Math.abs(dot(dorsal, line.out)) < Math.SQRT1_2 ? unit(across(dorsal, line.out)) : front;
  const middleMm = stepped(line.targetMm, across(minus(aroundMm, line.targetMm), line.out));
  return rasterFacing(cross(up, line.out), up, middleMm, pixelMm, size);
}

/** With the animal's left where the display convention has it. A view from the side stays as it is. */
function handed(plan: Plan, raster: Raster): Raster {
  const [side] = lettersOf(plan, raster).left;
  if (side !== (view.value.radiological ? 'L' : 'R')) return raster;
  const mirror = scaleAndShift([-1, 1, 1], [raster.width, 0, 0]);
  return { ...raster, affine: compose(raster.affine, mirror) };
}

function oblique(
  plan: Plan,
  title: string,
  detail: string,
  cut: Oblique['raster'],
  step: Oblique['step'],
): Oblique {
  const raster: Oblique['raster'] = (pixelMm, size) => handed(plan, cut(pixelMm, size));
  return { title, detail, raster, letters: (shown) => lettersOf(plan, shown), step };
}

function alongProbe(plan: Plan, line: Line): typeof obliques.value {
  const aboveMm = dot(minus(cursorMm.value, line.targetMm), line.out);
  const step = (steps: number): void =>
    moveCursor(stepped(line.targetMm, line.out, aboveMm + steps * STEP_MM));
  const [coronal, sagittal] = (['coronal', 'sagittal'] as const).map((plane) =>
    oblique(
      plan,
      `In-line ${plane}`,
      '',
      (...size) => inLineRaster(plan, line, plane, centreMm.value, ...size),
      step,
    ),
  );
  const level = { ...line, targetMm: stepped(line.targetMm, line.out, aboveMm) };
  const height = fixed(Math.abs(aboveMm), 2);
  const detail = Number(height)
    ? `${height} mm ${aboveMm > 0 ? 'before' : 'beyond'} the target`
    : 'at the target';
  const eye = oblique(
    plan,
    "Probe's eye",
    detail,
    (...size) => rasterAcross(plan, level, centreMm.value, ...size),
    step,
  );
  return { 0: sagittal, 1: coronal, 2: eye };
}

/** Turns the slices while the component lives. They follow the stored plan, so they hold still under a drag. */
export function turnSlices(): void {
  watchEffect(() => {
    const [plan, chosen, line] = [stored.value, storedTrajectory.value, sectionLine.value];
    if (plan && chosen && settings.value.along)
      obliques.value = alongProbe(plan, lineOf(plan, chosen));
    else if (plan && line) {
      const cut: Oblique['raster'] = (...size) => rasterAcross(plan, line, centreMm.value, ...size);
      obliques.value = {
        ...uprightSlices(plan),
        2: oblique(plan, 'Section', '', cut, (steps) => moveSection(steps * STEP_MM)),
      };
    } else obliques.value = plan ? uprightSlices(plan) : {};
  });
  onScopeDispose(() => (obliques.value = {}));
}

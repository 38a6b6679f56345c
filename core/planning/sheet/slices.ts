import { pixelAt, worldAt, type Raster } from '../../display/raster.ts';
import type { Markup } from '../../formats/html.ts';
import { column, distance, type Vec3 } from '../../geometry/affine.ts';
import { stepped } from '../../geometry/vectors.ts';
import { sectionAt } from '../../mesh/section.ts';
import type { Mesh } from '../../mesh/surface.ts';
import type { Readout } from '../readouts.ts';
import type { Finding, Study } from '../study.ts';
import { inLineRaster, probesEyeRaster } from '../views.ts';
import { slicePixels } from './cutting.ts';
import { penOn, type Pen, type Picture } from './drawing.ts';
import { settled } from './figures.ts';

/** The least that is shown above the start, below the target, and across each kind of view. */
const [ABOVE_MM, BELOW_MM, ACROSS_MM, EYE_MM] = [10, 14, 44, 34];
const TICK_PIXELS = 7;
/** No figure stands this near the target, where it would hide a small structure. */
const CLEAR_MM = 4;

function sectionStrokes(mesh: Mesh, raster: Raster): Vec3[][] {
  const ends = sectionAt(mesh, worldAt(raster, 0, 0), column(raster.affine, 2));
  const point = (n: number): Vec3 => [ends[n], ends[n + 1], ends[n + 2]];
  return Array.from({ length: ends.length / 6 }, (_, n) => [point(6 * n), point(6 * n + 3)]);
}

function skullMarks({ plan, anatomy: { skull } }: Study, raster: Raster, pen: Pen): Markup {
  const meshes = skull ? [skull.outer, skull.inner] : [];
  const strokes = meshes.flatMap((mesh) => sectionStrokes(mesh, raster));
  // Single pieces are too short for a dash pattern, so an estimate keeps those in every other band.
  const isDash = ([from]: Vec3[]): boolean => {
    const [x, y] = pixelAt(raster, from);
    return Math.floor(Math.hypot(x - raster.width / 2, 2 * y - raster.height) / 9) % 2 === 0;
  };
  return pen.strokes('bone', plan.skull?.estimate ? strokes.filter(isDash) : strokes);
}

/** The depths of the table, beside the probe. */
function rulerMarks({ line, targetDepthMm }: Readout, raster: Raster, pen: Pen): Markup[] {
  const right = column(raster.affine, 0);
  const stepMm = [5, 10, 20].find((each) => each / Math.hypot(...right) > 28) ?? 50;
  const count = Math.max(0, Math.ceil(settled((targetDepthMm - CLEAR_MM) / stepMm)));
  return Array.from({ length: count }, (_, n) => {
    const atMm = stepped(line.targetMm, line.out, targetDepthMm - n * stepMm);
    const tick = pen.strokes('tick', [[atMm, stepped(atMm, right, TICK_PIXELS)]]);
    return [tick, pen.text('start', String(n * stepMm), atMm, [TICK_PIXELS + 4, 0])];
  }).flat();
}

/** The two in-line views and the probe's eye at the target. */
export function slicePictures(study: Study, finding: Finding, size: number[]): Picture[] {
  const [{ plan }, { trajectory, readout }] = [study, finding];
  const { line, startMm } = readout;
  const lengthMm = distance(startMm, line.targetMm);
  const pixelMm = settled(
    Math.max((ABOVE_MM + lengthMm + BELOW_MM) / size[1], ACROSS_MM / size[0]),
  );
  const tallMm = pixelMm * size[1];
  const aboveMm = ABOVE_MM + (tallMm - ABOVE_MM - lengthMm - BELOW_MM) / 4;
  const middleMm = stepped(startMm, line.out, aboveMm - tallMm / 2);
  function cut(raster: Raster, marks: (pen: Pen) => Markup[]): Omit<Picture, 'name' | 'caption'> {
    const pen = penOn(raster);
    return {
      raster,
      pixelMm: Math.hypot(...column(raster.affine, 0)),
      pixels: slicePixels(study, trajectory, raster),
      marks: [skullMarks(study, raster, pen), ...marks(pen), pen.ring('aim', line.targetMm, 6)],
    };
  }
  const inLine = (['coronal', 'sagittal'] as const).map((plane) => {
    const raster = inLineRaster(plan, line, plane, middleMm, pixelMm, size);
    const topMm = stepped(startMm, line.out, Math.max(0, aboveMm - 36 * pixelMm));
    const drawn = cut(raster, (pen) => [
      ...rulerMarks(readout, raster, pen),
      pen.strokes('probe', [[topMm, line.targetMm]]),
    ]);
    return { name: plane, caption: `Along the probe, near ${plane}`, ...drawn };
  });
  const eye = probesEyeRaster(plan, line, line.targetMm, EYE_MM / size[0], size);
  const drawn = cut(eye, (pen) => [pen.strokes('probe', [[line.targetMm, line.targetMm]])]);
  return [...inLine, { name: 'eye', caption: "Probe's eye, at the target", ...drawn }];
}

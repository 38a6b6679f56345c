import type { Markup } from '../../formats/html.ts';
import { column, transformPoint, type Vec3 } from '../../geometry/affine.ts';
import { boxAround, boxCentre, type Box } from '../../geometry/grid.ts';
import { stepped } from '../../geometry/vectors.ts';
import { headFrame } from '../frames.ts';
import { findingsOf, screwsOf, type Finding, type Study } from '../study.ts';
import { rasterFacing } from '../views.ts';
import { slicePixels } from './cutting.ts';
import { penOn, type Pen, type Picture } from './drawing.ts';
import { settled, shortened } from './figures.ts';
import { reliefPixels } from './relief.ts';

const MARGIN_MM = 9;
/** Half of a macaque's braincase, for a plan without a skull. */
const HALF_MM = 30;
const FAR_MM = 500;
const CORNERS = 48;

/** In the head's frame: around the braincase, and the entry wherever that is. */
function fieldOf({ plan, anatomy: { skull } }: Study, { readout }: Finding): Box {
  const inFrame = (worldMm: Vec3): Vec3 => transformPoint(headFrame(plan).toFrame, worldMm);
  const [start, target] = [inFrame(readout.startMm), inFrame(readout.line.targetMm)];
  if (!skull) return boxAround([start, target, [-target[0], target[1], target[2]]], HALF_MM);
  const { points } = skull.inner;
  const step = 3 * Math.ceil(points.length / 6000);
  const some = Array.from({ length: Math.floor(points.length / step) }, (_, n) =>
    inFrame([points[n * step], points[n * step + 1], points[n * step + 2]]),
  );
  return boxAround([start, ...some], MARGIN_MM);
}

/** Its wall, where the axis meets the skull. */
function chamberRim({ chamber, readout }: Finding): Vec3[] {
  if (!chamber) return [];
  const radiusMm = chamber.profile.innerDiameterMm / 2 + chamber.profile.wallMm;
  return Array.from({ length: CORNERS + 1 }, (_, n) => {
    const [x, y] = [Math.cos, Math.sin].map((f) => radiusMm * f((2 * Math.PI * n) / CORNERS));
    return stepped(stepped(readout.startMm, chamber.right, x), chamber.front, y);
  });
}

const SIGNS = { entry: '×', screw: '+' };

function marksOf(study: Study, finding: Finding, pen: Pen): Markup[] {
  const { toWorld } = headFrame(study.plan);
  const [zeroMm, { startMm, line }] = [column(toWorld, 3), finding.readout];
  const axes = [0, 1].map((axis) =>
    [-FAR_MM, FAR_MM].map((by) => stepped(zeroMm, column(toWorld, axis), by)),
  );
  const outline = finding.craniotomy?.outlineMm ?? [];
  const others = findingsOf(study).filter((each) => each !== finding);
  const taken = [pen.at(startMm)];
  /** A name that would cover another, or the entry, is left out. */
  function named(kind: keyof typeof SIGNS, name: string, atMm: Vec3): Markup[] {
    const [[x, y], text] = [pen.at(atMm), shortened(name, 13)];
    const isFree = taken.every(
      ([u, v]) => Math.abs(u - x) > 9 * text.length || Math.abs(v - y) > 22,
    );
    if (isFree) taken.push([x, y]);
    const sign = pen.text('ink', SIGNS[kind], atMm, [0, 0]);
    return [sign, ...(isFree ? [pen.text('ink', text, atMm, [0, -13])] : [])];
  }
  return [
    pen.strokes('ink axes', axes),
    ...others.flatMap(({ trajectory, readout }) =>
      named('entry', trajectory.name, readout.startMm),
    ),
    ...screwsOf(study).flatMap(({ screw, site }) =>
      named('screw', screw.name, site?.atMm ?? screw.atMm),
    ),
    pen.strokes('ink wall', [chamberRim(finding)]),
    pen.strokes('ink', [[...outline, ...outline.slice(0, 1)]]),
    pen.strokes('ink', [[startMm, line.targetMm]]),
    pen.ring('ink', line.targetMm, 6),
    pen.strokes('ink entry', [[startMm, startMm]]),
  ];
}

/** The skull from above, as the surgeon sees it, or else the level slice through the target. */
export function overheadPicture(study: Study, finding: Finding, size: number[]): Picture {
  const [{ toWorld, toFrame }, { skull }] = [headFrame(study.plan), study.anatomy];
  const field = fieldOf(study, finding);
  const pixelMm = settled(Math.max(...size.map((n, c) => (field.max[c] - field.min[c]) / n)));
  const [[x, y], [, , z]] = [
    boxCentre(field),
    transformPoint(toFrame, finding.readout.line.targetMm),
  ];
  const centreMm = transformPoint(toWorld, [x, y, z]);
  const raster = rasterFacing(column(toWorld, 0), column(toWorld, 1), centreMm, pixelMm, size);
  const what = study.plan.skull?.estimate ? 'Estimated skull' : 'Entry (●)';
  return {
    name: 'above',
    caption: `${skull ? what : 'Start (●)'} from above`,
    raster,
    pixelMm,
    pixels: skull
      ? reliefPixels(skull.outer, raster)
      : slicePixels(study, finding.trajectory, raster),
    marks: marksOf(study, finding, penOn(raster)),
  };
}

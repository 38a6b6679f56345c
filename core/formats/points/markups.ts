import { z } from 'zod';
import { perAxis } from '../../geometry/affine.ts';
import { FRAMES, switchPoint } from '../../geometry/frames.ts';
import type { Landmark, PointSet } from '../../points.ts';
import { messageOf, Problem } from '../../problem.ts';
import { listed } from '../../wording.ts';

const SCHEMA =
  'https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.3.json#';
const MM_IN = new Map([
  ['mm', 1],
  ['um', 1e-3],
  ['cm', 10],
  ['m', 1000],
]);

const controlPoint = z.object({
  label: z.string().default(''),
  description: z.string().default(''),
  position: z.union([z.tuple([z.number(), z.number(), z.number()]), z.literal('')]).optional(),
  positionStatus: z.enum(['defined', 'undefined', 'preview', 'missing']).default('defined'),
});
const markup = z.object({
  type: z.string().default('Fiducial'),
  coordinateSystem: z.enum(FRAMES).optional(),
  // A unit may also be a coded entry, which starts with its code.
  coordinateUnits: z.union([z.string(), z.array(z.string())]).default('mm'),
  controlPoints: z.array(controlPoint).default([]),
});
const file = z.object({ markups: z.array(markup) });

function parse(text: string): z.output<typeof file> {
  try {
    return file.parse(JSON.parse(text));
  } catch (error) {
    const issue = error instanceof z.ZodError && error.issues[0];
    const why = issue
      ? `${issue.path.join('.')}: ${issue.message}`
      : messageOf(error).replace(/\s+/g, ' ');
    throw new Problem(
      `It is not a whole Slicer markups file (${why}).`,
      'Save it again from Slicer.',
    );
  }
}

export function readMarkups(text: string): PointSet {
  const warnings = new Set<string>();
  const unplaced: string[] = [];
  const landmarks = parse(text).markups.flatMap((each) => {
    const [unit] = [each.coordinateUnits].flat();
    const toMm = MM_IN.get(unit);
    if (!toMm) throw new Problem(`It measures in "${unit}".`, 'Save it in mm or um.');
    if (each.type !== 'Fiducial') warnings.add(`Its ${each.type} is read as a list of points.`);
    if (!each.coordinateSystem)
      warnings.add('It names no coordinate system, so LPS is assumed, as in Slicer.');
    return each.controlPoints.flatMap(
      ({ label, description, position, positionStatus }): Landmark[] => {
        if (!position || positionStatus !== 'defined') {
          unplaced.push(`"${label}"`);
          return [];
        }
        const inMm = perAxis((axis) => position[axis] * toMm);
        return [
          { name: label, description, worldMm: switchPoint(each.coordinateSystem ?? 'LPS', inMm) },
        ];
      },
    );
  });
  if (unplaced.length > 0)
    warnings.add(`Points that were never placed are left out: ${listed(unplaced)}.`);
  return { landmarks, warnings: [...warnings] };
}

/** One node of Slicer's. A `Line` has two points. */
export interface SlicerMarkup {
  type: 'Fiducial' | 'Line' | 'ClosedCurve';
  landmarks: Landmark[];
  /** Further fields of Slicer's schema, such as its name. */
  fields?: object;
}

/** In LPS, as Slicer writes it, since scripts that read these files often take that for granted. */
export function writeMarkupList(list: readonly SlicerMarkup[]): string {
  const markups = list.map(({ type, landmarks, fields }) => {
    const controlPoints = landmarks.map(({ name, description, worldMm }, n) => ({
      id: String(n + 1),
      label: name,
      description,
      position: switchPoint('LPS', worldMm),
      positionStatus: 'defined',
    }));
    return { type, coordinateSystem: 'LPS', coordinateUnits: 'mm', ...fields, controlPoints };
  });
  return `${JSON.stringify({ '@schema': SCHEMA, markups }, null, 2)}\n`;
}

export function writeMarkups({ landmarks }: PointSet): string {
  return writeMarkupList([{ type: 'Fiducial', landmarks }]);
}

import { perAxis } from '../../geometry/affine.ts';
import { switchPoint, type Frame } from '../../geometry/frames.ts';
import { extraHeadings, type Landmark, type PointSet } from '../../points.ts';
import { Problem } from '../../problem.ts';
import { counted } from '../../wording.ts';
import type { Row } from '../tables/rows.ts';
import { coordinateCells, guarded, joinRows, pointIn, unguarded } from './cells.ts';
import type { Columns } from './headings.ts';
import { layoutOf } from './layout.ts';

const SUMMARY = /^(total|sum|mean|average|median|sd)\W*$/i;
const SIDE = /^(hemi(sphere)?|side)$/i;
const [LEFT, RIGHT] = [/^(l|lh|left)$/i, /^(r|rh|right)$/i];

/** In microns, or beside decimal points, "12,500" may as well be twelve thousand five hundred. */
function refuseThousands(body: readonly Row[], { coordinates, toMm }: Columns): void {
  const has = (form: RegExp) => (row: Row) => coordinates.some((at) => form.test(row.cells[at]));
  const row = body.find(has(/^\D?[1-9]\d{0,2},\d{3}$/));
  if (!row || (toMm >= 1 && !body.some(has(/\./)))) return;
  throw new Problem(
    `Row ${row.number} has a comma that may mark either decimals or thousands.`,
    'Use points as decimal marks, and none for thousands.',
  );
}

function landmarkIn({ cells, number }: Row, columns: Columns, headings: string[]): Landmark {
  const { coordinates, toMm, frame = 'RAS', name, description } = columns;
  const point = pointIn(
    coordinates.map((at) => cells[at]),
    number,
  );
  const taken = [...coordinates, name, description];
  const others = headings.flatMap((heading, at) =>
    heading && !taken.includes(at) ? [[unguarded(heading), unguarded(cells[at])]] : [],
  );
  return {
    name: unguarded(cells[name]),
    description: unguarded(cells[description]),
    worldMm: switchPoint(
      frame,
      perAxis((axis) => point[axis] * toMm),
    ),
    ...(others.length > 0 && { extra: Object.fromEntries(others) }),
  };
}

/** Labs often note the distance from the midline without a sign, and the hemisphere beside it. */
function againstTheirSide(landmarks: readonly Landmark[]): string[] {
  const against = landmarks.filter(({ worldMm: [x], extra = {} }) => {
    const side = Object.entries(extra).find(([heading]) => SIDE.test(heading))?.[1] ?? '';
    return (x > 0 ? LEFT : RIGHT).test(side) && x !== 0;
  });
  if (against.length === 0) return [];
  return [
    `The hemisphere of ${counted(against.length, 'point')} disagrees with x, which is negative on the left. ` +
      'The coordinates are used as they are: check their signs.',
  ];
}

export function readDelimited(text: string, unstated?: Frame): PointSet {
  const { headings, columns, body, warnings } = layoutOf(text, unstated);
  refuseThousands(body, columns);
  // Slicer lists points that were never placed, too.
  const isPlaced = ({ cells }: Row): boolean => cells[headings.indexOf('defined')] !== '0';
  if (!body.every(isPlaced)) warnings.push('Points that were never placed are left out.');
  const width = headings.length || body[0].cells.length;
  const landmarks = body.filter(isPlaced).map((row) => {
    if (row.cells.slice(width).some(Boolean)) {
      throw new Problem(
        `Row ${row.number} has more than the ${width} cells of the first.`,
        'Use points as decimal marks, and quote text that has a separator in it.',
      );
    }
    return landmarkIn(row, columns, headings);
  });
  const last = landmarks.at(-1)?.name ?? '';
  if (SUMMARY.test(last)) warnings.push(`Its last row, "${last}", is read as a point too.`);
  return { landmarks, warnings: [...warnings, ...againstTheirSide(landmarks)] };
}

/** The headings r, a and s state the frame, in the way that Slicer reads. */
export function writeDelimited(points: PointSet, delimiter: string): string {
  const others = extraHeadings(points);
  const rows = points.landmarks.map(({ name, description, worldMm, extra = {} }) => [
    guarded(name),
    ...coordinateCells(worldMm),
    ...[description, ...others.map((heading) => extra[heading] ?? '')].map(guarded),
  ]);
  return joinRows(
    [['label', 'r', 'a', 's', 'description', ...others.map(guarded)], ...rows],
    delimiter,
  );
}

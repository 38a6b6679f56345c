import { perAxis } from '../../geometry/affine.ts';
import type { Landmark, PointSet } from '../../points.ts';
import { Problem } from '../../problem.ts';
import { filled, splitRows, type Row } from '../tables/rows.ts';
import { coordinateCells, guarded, joinRows, numberIn, pointIn, unguarded } from './cells.ts';
import { columnsOf, type Columns } from './headings.ts';

const ADD_HEADINGS = 'Give it a first row such as name,x,y,z.';
const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell));

/** Without headings, only three columns of numbers side by side leave no doubt. */
function guessColumns({ cells, number }: Row): Columns {
  const numeric = cells.flatMap((cell, at) => (isNumber(cell) ? [at] : []));
  if (numeric.length !== 3 || numeric[2] - numeric[0] !== 2) {
    throw new Problem(
      `No headings name x, y and z, and row ${number} has ${numeric.length} numbers, so it is unclear which they are.`,
      ADD_HEADINGS,
    );
  }
  const [name = -1, description = -1] = cells.flatMap((cell, at) =>
    cell && !numeric.includes(at) ? [at] : [],
  );
  return { coordinates: numeric, factors: [1, 1, 1], isFramed: false, name, description };
}

function landmarkIn({ cells, number }: Row, columns: Columns, headings: string[]): Landmark {
  const { coordinates, factors, name, description } = columns;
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
    worldMm: perAxis((axis) => point[axis] * factors[axis] + 0),
    ...(others.length > 0 && { extra: Object.fromEntries(others) }),
  };
}

export function readDelimited(text: string): PointSet {
  const rows = splitRows(text);
  const first = rows.findIndex(({ cells }) => cells.filter(isNumber).length >= 3);
  if (first < 0) throw new Problem('No row of it has three coordinates.', ADD_HEADINGS);
  const head = rows.slice(0, first).findLastIndex(({ cells }) => columnsOf(cells));
  const headings = rows[head]?.cells ?? [];
  const above = rows[first - 1];
  if (head < 0 && above && filled(above.cells).length >= 3 && !above.spaced) {
    throw new Problem(
      `Row ${above.number} has neither three coordinates nor headings x, y and z.`,
      ADD_HEADINGS,
    );
  }
  const columns = columnsOf(headings) ?? guessColumns(rows[first]);
  const body = rows.slice(head < 0 ? first : head + 1);
  const width = (head < 0 ? rows[first].cells : headings).length;
  const landmarks = body.map((row) => {
    if (row.cells.slice(width).some(Boolean)) {
      throw new Problem(
        `Row ${row.number} has more than the ${width} cells of the first.`,
        'Use points as decimal marks, and quote text that has a separator in it.',
      );
    }
    return landmarkIn(row, columns, headings);
  });
  const warnings = columns.isFramed ? [] : ['It names no frame, so RAS millimetres are assumed.'];
  return { landmarks, warnings };
}

/** The headings r, a and s state the frame, in the way that Slicer reads. */
export function writeDelimited({ landmarks }: PointSet, delimiter: string): string {
  const others = [...new Set(landmarks.flatMap(({ extra = {} }) => Object.keys(extra)))];
  const rows = landmarks.map(({ name, description, worldMm, extra = {} }) => [
    guarded(name),
    ...coordinateCells(worldMm),
    ...[description, ...others.map((heading) => extra[heading] ?? '')].map(guarded),
  ]);
  return joinRows(
    [['label', 'r', 'a', 's', 'description', ...others.map(guarded)], ...rows],
    delimiter,
  );
}

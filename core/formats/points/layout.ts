import { assumedFrame, type Frame } from '../../geometry/frames.ts';
import { Problem } from '../../problem.ts';
import { filled, splitRows, type Row } from '../tables/rows.ts';
import { numberIn } from './cells.ts';
import { columnsOf, type Columns } from './headings.ts';

export interface Layout {
  /** Empty where the list has none. */
  headings: string[];
  columns: Columns;
  body: Row[];
  warnings: string[];
}

const ADD_HEADINGS = 'Give it a first row such as name,x,y,z.';
const AXES = ['x y z', 'r a s', 'l p s', 'ap ml dv'].map((axes) => axes.split(' '));
const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell));
const hasPoint = (cells: string[]): boolean => cells.filter(isNumber).length >= 3;
/** "#1" is a point's name. */
const COMMENT = /^#(?!\d)/;

const UNIT = /^[[(]?(mm|cm|[uµμ]m|m)[\])]?$/;
/** A second row of headings may give the units. */
const isUnits = ({ cells }: Row): boolean =>
  cells.filter((cell) => cell === '-' || UNIT.test(cell)).length >= 3;

/** Not after a number, as in "50 µm sections", nor as in "voxel size". */
const OTHER_UNIT =
  /(?<![\p{L}\d]|\d[ -])([uµμ]m|microns|micromet(er|re)s|cm|centimet(er|re)s|(vo|pi)xel(s| coordinates| indices))(?!\p{L})/iu;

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
  return { coordinates: numeric, toMm: 1, name, description };
}

/** NumPy and AFNI put the headings in a comment. */
function uncommented(line: string): string {
  const rest = line.replace(/^\s*#\s*/, '');
  const words = rest.split(/[\s,;]+/);
  return rest !== line && words.length <= 6 && !/[:=]/.test(rest) && columnsOf(words) ? rest : line;
}

/** Headings that are not understood must not pass for a title, as AP, ML, DV is not x, y, z. */
function refuseOtherHeadings(above: Row | undefined, first: Row, preamble: string): void {
  const isWide =
    above &&
    (above.spaced ? above.cells.length === first.cells.length : filled(above.cells).length >= 3);
  if (isWide && above.cells.some((cell) => /\b(ML|DV)\b/.test(cell))) {
    throw new Problem(
      `Row ${above.number} names stereotaxic axes, whose origin and signs are unknown.`,
      ADD_HEADINGS,
    );
  }
  if (isWide) {
    throw new Problem(
      `Row ${above.number} has neither three coordinates nor headings x, y and z.`,
      ADD_HEADINGS,
    );
  }
  if (/\b(ML|DV)\b/.test(preamble)) {
    throw new Problem(
      'Its title names stereotaxic axes, whose order and origin are unknown.',
      ADD_HEADINGS,
    );
  }
}

/** Whether it is meant as a list of coordinates, be it a faulty one. */
export function hasPointHeadings(text: string): boolean {
  return text.split('\n', 20).some((line) => {
    const words = line.toLowerCase().split(/[^\p{L}]+/u);
    return AXES.some((axes) => axes.every((axis) => words.includes(axis)));
  });
}

/** Tells a coordinate list's title, headings and points apart. */
export function layoutOf(text: string, unstated?: Frame): Layout {
  const lines = text.split('\n');
  const rows = splitRows(lines.map(uncommented).join('\n'), hasPoint, COMMENT);
  const first = rows.findIndex(({ cells }) => hasPoint(cells));
  if (first < 0) throw new Problem('No row of it has three coordinates.', ADD_HEADINGS);
  const head = rows.slice(0, first).findLastIndex(({ cells }) => columnsOf(cells));
  const units =
    head >= 0 && head + 1 < first && isUnits(rows[head + 1]) ? rows[head + 1].cells : null;
  const headings = (rows[head]?.cells ?? []).map((cell, at) => {
    const unit = UNIT.exec(units?.[at] ?? '')?.[1];
    return unit ? `${cell} (${unit})` : cell;
  });
  const preamble = lines.slice(0, rows[first].number - 1).join('\n');
  if (head < 0) refuseOtherHeadings(rows[first - 1], rows[first], preamble);
  const columns = columnsOf(headings) ?? guessColumns(rows[first]);
  const warnings: string[] = [];
  if (!columns.frame && !unstated && /\b(LPS|RAI)\b/.test(preamble)) {
    throw new Problem(
      'Its title mentions LPS or RAI, but its headings name no frame.',
      'Say which it is in with "--frame LPS" or "--frame RAS".',
    );
  }
  columns.frame = assumedFrame(columns.frame, unstated, warnings);
  const [unit] = OTHER_UNIT.exec(preamble) ?? [];
  if (
    unit &&
    columns.toMm === 1 &&
    !columns.coordinates.some((at) => /mm/i.test(headings[at] ?? ''))
  )
    warnings.push(
      `It mentions "${unit}" above its points, but they are read as millimetres. A unit counts only in the headings, as in "x (um)".`,
    );
  const hidden = lines.findIndex((line) => COMMENT.test(line) && hasPoint(line.split(/[\s,;]+/)));
  if (hidden >= 0)
    warnings.push(`Row ${hidden + 1} starts with #, so it is left out as a comment.`);
  return {
    headings,
    columns,
    body: rows.slice(head < 0 ? first : head + (units ? 2 : 1)),
    warnings,
  };
}

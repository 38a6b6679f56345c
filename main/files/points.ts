import { describeForeign } from '../../core/formats/foreign.ts';
import { readDelimited, writeDelimited } from '../../core/formats/points/delimited.ts';
import { isFcsv, readFcsv, writeFcsv } from '../../core/formats/points/fcsv.ts';
import { hasPointHeadings } from '../../core/formats/points/layout.ts';
import { readMarkups, writeMarkups } from '../../core/formats/points/markups.ts';
import { withoutExcelMarks } from '../../core/formats/tables/rows.ts';
import { decodeText, undecodableLine } from '../../core/formats/text.ts';
import type { Frame } from '../../core/geometry/frames.ts';
import { extraHeadings, type PointSet } from '../../core/points.ts';
import { Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { writeBytes } from './atomic.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import type { Scope } from './scope.ts';

const MOST_BYTES = 1 << 27;

const WRITERS: [RegExp, (points: PointSet) => string][] = [
  [/\.fcsv$/i, writeFcsv],
  [/\.json$/i, writeMarkups],
  [/\.csv$/i, (points) => writeDelimited(points, ',')],
  [/\.(tsv|txt)$/i, (points) => writeDelimited(points, '\t')],
];

export function hasPointsExtension(path: string): boolean {
  return WRITERS.some(([ending]) => ending.test(path));
}

function parsePoints(bytes: Uint8Array, path: string, unstated?: Frame): PointSet {
  const text = withoutExcelMarks(decodeText(bytes));
  if (/^\s*(<[!?]|<html|$|version https:)|\0/.test(text))
    throw describeForeign(bytes, 'a list of points');
  const line = undecodableLine(bytes);
  if (line) throw new Problem(`Line ${line} is in an unknown encoding.`, 'Save the file as UTF-8.');
  if (/^\s*\{/.test(text)) return readMarkups(text);
  // Without its comments, only its name and its many columns tell a .fcsv from a plain list.
  const isBare = /\.fcsv$/i.test(path) && /^([^,\n]*,){11}/m.test(text);
  return isFcsv(text) || (isBare && !hasPointHeadings(text))
    ? readFcsv(text, unstated)
    : readDelimited(text, unstated);
}

/** Slicer's .fcsv and .mrk.json, or a coordinate list. The content decides. `unstated` is the frame of a file that names none. */
export function readPoints(scope: Scope, path: string, unstated?: Frame): Promise<PointSet> {
  return concerning(path, async () => {
    const points = parsePoints(await wholeFile(scope, path, MOST_BYTES), path, unstated);
    if (points.landmarks.length > 0) return points;
    throw new Problem('It holds no points.', 'Place some, and save it again.');
  });
}

/** Returns warnings. */
export async function writePoints(path: string, points: PointSet): Promise<string[]> {
  const write = WRITERS.find(([ending]) => ending.test(path))?.[1];
  if (!write) {
    throw new Problem(
      `${path}: Its extension names no format for points.`,
      'End the name in .fcsv, .mrk.json, .csv or .tsv.',
    );
  }
  await writeBytes(path, write(points));
  const lost = write === writeFcsv || write === writeMarkups ? extraHeadings(points) : [];
  return lost.length > 0
    ? [`${path}: Its format has no place for the columns ${listed(lost)}.`]
    : [];
}

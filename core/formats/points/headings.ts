import type { Frame } from '../../geometry/frames.ts';
import { Problem } from '../../problem.ts';

/** Which columns of a coordinate list hold what. A column that is absent is -1. */
export interface Columns {
  coordinates: number[];
  /** Millimetres in the unit of the coordinates. */
  toMm: number;
  frame?: Frame;
  name: number;
  description: number;
}

const NAMES =
  'name,label,landmark,point,target,site,landmark name,point name,target name,fiducial,marker,electrode,structure,region,bezeichnung,punkt,nom,nombre,nome,naam,punto,名称,名前,id'.split(
    ',',
  );
const DESCRIPTIONS = [
  'description',
  'desc',
  'comment',
  'comments',
  'note',
  'notes',
  'beschreibung',
  'descripción',
  'descrizione',
];
const MM_IN = new Map([
  ['mm', 1],
  ['um', 1e-3],
  ['micron', 1e-3],
  ['microns', 1e-3],
  ['cm', 10],
  ['m', 1000],
]);
const FILLERS = [
  'ras',
  'lps',
  'rai',
  'world',
  'pos',
  'position',
  'coord',
  'coordinate',
  'koordinate',
  'in',
];

function wordsOf(heading: string): string[] {
  return (
    heading
      .toLowerCase()
      .replace(/[µμ]/g, 'u')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** "X (mm)" and "x_ras" give "x". */
function gistOf(heading: string): string {
  const words = wordsOf(heading).filter((word) => !MM_IN.has(word) && !FILLERS.includes(word));
  return words.join(' ');
}

/** Null if the cells are not headings of coordinates: x, y, z, or Slicer's r, a, s or l, p, s. */
export function columnsOf(headings: readonly string[]): Columns | null {
  const gists = headings.map(gistOf);
  const letters = ['xyz', 'ras', 'lps'].find((set) =>
    [...set].every((each) => gists.includes(each)),
  );
  if (!letters) return null;
  const coordinates = [...letters].map((letter) => gists.indexOf(letter));
  if ([...letters].some((letter, n) => gists.lastIndexOf(letter) !== coordinates[n])) {
    throw new Problem('It has several columns for one coordinate.', 'Keep one x, one y and one z.');
  }
  const words = coordinates.flatMap((at) => wordsOf(headings[at]));
  const units = new Set(words.flatMap((word) => MM_IN.get(word) ?? []));
  const isLps = letters === 'lps' || words.includes('lps') || words.includes('rai');
  const isRas = letters === 'ras' || words.includes('ras');
  if (units.size > 1 || (isLps && isRas)) {
    throw new Problem('Its coordinates differ in unit or frame.', 'Give all three in RAS mm.');
  }
  const [toMm = 1] = units;
  const first = (names: string[]): number =>
    names.map((name) => gists.indexOf(name)).find((at) => at >= 0) ?? -1;
  return {
    coordinates,
    toMm,
    frame: isLps ? 'LPS' : isRas ? 'RAS' : undefined,
    name: first(NAMES),
    description: first(DESCRIPTIONS),
  };
}

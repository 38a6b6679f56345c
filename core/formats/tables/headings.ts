import { numberIn } from '../points/cells.ts';
import { plainWord, type Row } from './rows.ts';

/** The headings of each column, the surest first. English ones come before their translations. */
const HEADINGS = {
  id: `index id labelid labelvalue labelindex labelnumber value key number structureid regionid roiid
    roiindex roinumber regionnumber segid idx intensity voxelvalue label roi code labelno no nr num
    nummer wert kennung indice numero valeur valor valore identifiant номер индекс 编号 番号`,
  name: `fullname longname name labelname structurename regionname roiname structname structure
    region label roi area anatomy description bezeichnung struktur nom nombre nome naam estructura
    struttura название имя 名称 名前`,
  abbreviation: `abbreviation abbrev abbr acronym shortname abkurzung kurzel abreviation abreviatura
    sigla afkorting сокращение 缩写 略称`,
  firstLevel: 'firstlevel',
  lastLevel: 'lastlevel',
  parent: 'parent parentid parentindex parentstructureid',
  level: 'level',
  red: 'r red colorr colourr rot rouge rojo rosso rood',
  green: 'g green colorg colourg grun vert verde groen',
  blue: 'b blue colorb colourb blau bleu azul blu blauw',
  colour:
    'colour color hex rgb rgba hexcolor hexcolour colorhex colorhextriplet farbe couleur colore',
  alpha: 'a alpha colora coloura opacity',
};
type Role = keyof typeof HEADINGS;

/** Places from 0, or -1 for none. */
export type Columns = Record<Role, number>;

const WORDS = Object.entries(HEADINGS).map(([role, words]) => ({
  role: role as Role,
  words: words.split(/\s+/),
}));

export const NO_COLUMNS = Object.fromEntries(WORDS.map(({ role }) => [role, -1])) as Columns;

export const isNumeric = (cell = ''): boolean =>
  /^[+\-−']?\d[\d.,'’ ]*(e[+-]?\d+)?$/i.test(cell) || !Number.isNaN(numberIn(cell));

/** The columns that could have each role, the surest first. */
function candidates(cells: string[]): Record<Role, number[]> {
  const plain = cells.map((cell) => (cell === '#' ? 'no' : plainWord(cell)));
  const places = (words: string[]): number[] =>
    words.map((word) => plain.indexOf(word)).filter((at) => at >= 0);
  const entries = WORDS.map(({ role, words }) => [role, places(words)]);
  return Object.fromEntries(entries) as Record<Role, number[]>;
}

export interface Heading {
  columns: Columns;
  /** Further columns that may as well hold the ids. */
  rivals: number[];
}

/** Null unless the cells head an id and a name. "Label" may head either, so the rows below decide. */
export function readHeading(cells: string[], below: () => Row[]): Heading | null {
  const found = candidates(cells);
  if (found.id.length === 0 || found.name.length + found.abbreviation.length === 0) return null;
  const rows = below();
  const holdsNumbers = (at: number): boolean =>
    2 * rows.filter((row) => isNumeric(row.cells[at])).length >= rows.length;
  const ids = found.id.filter(holdsNumbers);
  const id = ids[0] ?? found.id.find((at) => !found.name.includes(at)) ?? -1;
  const names = found.name.filter((at) => at !== id);
  const name = names.find((at) => !ids.includes(at)) ?? names[0] ?? -1;
  const first = WORDS.map(({ role }) => [role, found[role][0] ?? -1]);
  const columns = { ...(Object.fromEntries(first) as Columns), id, name };
  if (id < 0 || Math.max(name, columns.abbreviation) < 0) return null;
  return { columns, rivals: ids.filter((at) => at !== id && at !== name) };
}

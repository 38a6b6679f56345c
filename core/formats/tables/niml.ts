import type { Label } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { escapeXml, findElements } from '../xml.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

/** NIML is not quite XML: a value needs no quotes, and a quoted one may hold < and >. */
const STRING = /"([^"]*)"|'([^']*)'|([^\s"'<>]+)/g;
const ATTRIBUTE = new RegExp(`\\b(\\w+)\\s*=\\s*(?:${STRING.source})`, 'g');
const VALUE_LABELS = /<VALUE_LABEL_DTABLE\s[^<>]*>((?:"[^"]*"|'[^']*'|[^<"']+)*)(<\/)?/;
const ATLAS_POINT = /<ATLAS_POINT\s((?:"[^"]*"|'[^']*'|[^<>"']+)*)(>)?/g;

export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  const escaped = text.replace(/&(?!#?\w+;)/g, '&amp;').replaceAll('<', '&lt;');
  return findElements(`<t>${escaped}</t>`, 't')[0].text;
}

const valueOf = (groups: (string | undefined)[]): string =>
  unescapeXml(groups.find((group) => group !== undefined) ?? '').trim();

function valueLabelCells(text: string): string[] {
  const body = VALUE_LABELS.exec(text)?.[1] ?? '';
  return [...body.matchAll(STRING)].map((match) => valueOf(match.slice(1)));
}

/** Whatever can be read of a label table. */
export function valueLabels(text: string): LabelEntry[] {
  const cells = valueLabelCells(text);
  return cells.flatMap((cell, n) => {
    const id = n % 2 === 0 ? parseLabelId(cell) : null;
    return id ? [{ id, name: cells[n + 1] ?? '' }] : [];
  });
}

/** Whatever can be read of an atlas point list. */
export function atlasPoints(text: string): LabelEntry[] {
  return [...text.matchAll(ATLAS_POINT)].flatMap(([, inside]) => {
    const pairs = [...inside.matchAll(ATTRIBUTE)];
    const values = new Map(pairs.map(([, name, ...groups]) => [name, valueOf(groups)]));
    const id = parseLabelId(values.get('VAL'));
    const [short = '', long] = [values.get('STRUCT'), values.get('LONGNAME')];
    return id ? [{ id, name: long || short, abbreviation: long ? short : '' }] : [];
  });
}

const withoutComments = (text: string): string => text.replace(/^[ \t]*#.*/gm, '');

const damaged = (): Problem =>
  new Problem('Its NIML is cut off or damaged.', 'Copy it again, or write it anew with AFNI.');

/** A .niml.lt file. Null if the text is none. */
export function readValueLabels(text: string): LabelEntry[] | null {
  const niml = withoutComments(text);
  if (!/^[ \t]*<VALUE_LABEL_DTABLE\s/m.test(niml)) return null;
  const cells = valueLabelCells(niml);
  const inPairs = cells.length % 2 === 0 && cells.every((cell, n) => n % 2 || /^-?\d/.test(cell));
  if (!inPairs || !VALUE_LABELS.exec(niml)?.[2]) throw damaged();
  return valueLabels(niml);
}

/** An atlas point list. Null if the text is none. */
export function readAtlasPoints(text: string): LabelEntry[] | null {
  const niml = withoutComments(text);
  if (!/^[ \t]*<(ATLAS_POINT|atlas_point_list)\s/m.test(niml)) return null;
  const isOpen = niml.includes('<atlas_point_list') && !/<\/(atlas_point_list)?>/.test(niml);
  if (isOpen || [...niml.matchAll(ATLAS_POINT)].some((match) => !match[2])) throw damaged();
  return atlasPoints(niml);
}

export function writeValueLabels(labels: readonly Label[]): string {
  const rows = labels.map(({ id, name }) => `"${id}" "${escapeXml(name)}"\n`).join('');
  return `<VALUE_LABEL_DTABLE ni_type="2*String" ni_dimen="${labels.length}" >\n${rows}</VALUE_LABEL_DTABLE>\n`;
}

export function writeAtlasPoints(labels: readonly Label[]): string {
  const point = ({ id, name, abbreviation }: Label): string => {
    const long = abbreviation && ` LONGNAME="${escapeXml(name)}"`;
    return `<ATLAS_POINT data_type="atlas_point" STRUCT="${escapeXml(abbreviation || name)}" VAL="${id}" OKEY="${id}" GYoAR="0" COG="0.0 0.0 0.0"${long} />\n`;
  };
  return `<atlas_point_list ni_form="ni_group" >\n${labels.map(point).join('')}</atlas_point_list>\n`;
}

import { colourChannels, defaultName, EMPTY_TABLE, freeId } from '../../labels/table.ts';
import { hexColour, mergeLabels, newLabel, type Label } from '../../labels/table.ts';
import { meansNoLabel, tableOfAll, type VertexLabels } from '../../mesh/vertex-data.ts';
import { Problem } from '../../problem.ts';
import { counted } from '../../wording.ts';
import { packWords, textParts, WordReader } from './big-endian.ts';
import { cutOff } from './parsed.ts';

/** Readers expect a row for every id up to the largest. */
export const MOST_COLOUR_TABLE_ID = 0xffff;
const COLOUR_OF_ZERO = '#190519';

/** A vertex names its label by that label's colour. */
const codeOf = ([red, green, blue]: Iterable<number>): number => red + 256 * green + 65536 * blue;

export function colourTableRows(
  reader: WordReader,
): { id: number; name: string; channels: number[] }[] {
  const countOrVersion = reader.integer();
  const isOld = countOrVersion > 0;
  if (!isOld && countOrVersion !== -2) throw cutOff();
  if (!isOld) reader.integer();
  reader.text();
  const count = isOld ? countOrVersion : reader.integer();
  if (count < 0 || count > reader.left) throw cutOff();
  return Array.from({ length: count }, (_, n) => {
    const id = isOld ? n : reader.integer();
    if (id < 0) throw cutOff();
    return { id, name: reader.text(), channels: [...reader.integers(4)].slice(0, 3) };
  });
}

/** A label's id is its index in the colour table. */
export function readAnnotation(bytes: Uint8Array, name: string): VertexLabels {
  const reader = new WordReader(bytes);
  const count = reader.integer();
  const pairs = reader.integers(2 * count);
  if (count === 0) throw cutOff();
  if (reader.left === 0 || reader.integer() === 0) {
    throw new Problem('It has no colour table.', 'Give it one with mris_label2annot.');
  }
  const rows = colourTableRows(reader);
  const warnings: string[] = [];
  const first = rows.find(({ id }) => id === 0);
  if (first && !meansNoLabel(first.name)) {
    first.id = freeId({ levels: 1, labels: rows.map(({ id }) => newLabel(id)) });
    warnings.push(`Its label 0, "${first.name}", is read as ${first.id}, since 0 is no label.`);
  }
  const idOf = new Map(rows.toReversed().map(({ id, channels }) => [codeOf(channels), id]));
  const values = new Uint32Array(count);
  let strangers = 0;
  for (let n = 0; n < pairs.length; n += 2) {
    const [vertex, code] = [pairs[n], pairs[n + 1]];
    if (vertex < 0 || vertex >= count) throw cutOff();
    if (code <= 0) continue;
    values[vertex] = idOf.get(code) ?? 0;
    if (!idOf.has(code)) strangers++;
  }
  if (strangers > 0)
    warnings.push(
      `Its table lacks the colour of ${strangers} of its vertices, which get no label.`,
    );
  const used = new Set(values);
  const shared = rows.find(({ id, channels }) => {
    const holder = idOf.get(codeOf(channels));
    return holder && holder !== id && used.has(holder);
  });
  if (shared)
    warnings.push(`"${shared.name}" has an earlier label's colour, and so is read as that label.`);
  const labels = rows
    .filter((row) => row.id > 0 && (used.has(row.id) || row.name !== defaultName(row.id)))
    .map((row) => ({ id: row.id, name: row.name, colour: hexColour(row.channels) }));
  const table = mergeLabels(EMPTY_TABLE, labels);
  const nameOfZero = first?.id === 0 ? first.name : undefined;
  return { kind: 'labels', maps: [{ name, values }], table, nameOfZero, warnings };
}

export function writeAnnotation(data: VertexLabels): { bytes: Uint8Array; warnings: string[] } {
  const { labels } = tableOfAll(data);
  const renumbers = labels.some(({ id }) => id > MOST_COLOUR_TABLE_ID);
  const rows: Label[] = [
    newLabel(0, { name: data.nameOfZero ?? 'unknown', colour: COLOUR_OF_ZERO }),
  ];
  if (!meansNoLabel(rows[0].name) || rows[0].name === '???') rows[0].name = 'unknown';
  labels.forEach((label, n) => (rows[renumbers ? n + 1 : label.id] = label));
  const gaps = [...rows.keys()].filter((index) => !rows[index]).map((index) => newLabel(index));
  const [codes, taken] = [new Map<Label, number>(), new Set([0])];
  let nudged = 0;
  for (const label of [rows[0], ...labels, ...gaps]) {
    const own = codeOf(colourChannels(label.colour));
    let code = own;
    for (let flips = 1; taken.has(code); flips++) code = own ^ flips;
    if (code !== own && codes.size <= labels.length) nudged++;
    codes.set(label, code);
    taken.add(code);
  }
  for (const gap of gaps) rows[gap.id] = gap;
  const byId = new Map(labels.map((label) => [label.id, codes.get(label)]));
  const { values } = data.maps[0];
  const pairs = new Int32Array(2 * values.length).map((_, n) =>
    n % 2 ? (byId.get(values[n >> 1]) ?? 0) : n >> 1,
  );
  const table = rows.flatMap((label, index) => {
    const colour = Int32Array.of(0, 8, 16, 24).map(
      (bits) => ((codes.get(label) ?? 0) >> bits) & 255,
    );
    return [index, ...textParts(label.name), colour];
  });
  const head = [1, -2, rows.length, ...textParts('NOFILE'), rows.length];
  const warnings = [
    renumbers && 'Its ids are too high for an annotation, and are renumbered from 1.',
    nudged > 0 &&
      `An annotation tells labels apart by colour, so that of ${counted(nudged, 'label')} is changed slightly.`,
  ].filter((text) => text !== false);
  return { bytes: packWords([values.length, pairs, ...head, ...table]), warnings };
}

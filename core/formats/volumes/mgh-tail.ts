import { colourChannels, EMPTY_TABLE, hexColour, mergeLabels } from '../../labels/table.ts';
import type { Label } from '../../labels/table.ts';
import { FLIP_NOTE, frameCount, notesFlip, type Header, type Volume } from '../../volume.ts';
import { colourTableRows, MOST_COLOUR_TABLE_ID } from '../meshes/annotation.ts';
import { packWords, textParts, WordReader, type Part } from '../meshes/big-endian.ts';
import { decodeText, encodeUtf8 } from '../text.ts';
import { labelExtensions, ownLabelsOf, parseOwnLabels, type OwnLabels } from './labels.ts';
import { stepInSeconds, TIME_UNITS } from './stated.ts';

/** The repetition time in ms, the flip angle, the echo and inversion times and the field of view. */
const SCAN_VALUES = 5;
const COLOUR_TABLE_TAG = 1;
const OLD_TRANSFORM_TAG = 30;
const TAGS_WITHOUT_LENGTH = [0, 2, 20];
/** FreeSurfer passes over a tag that it does not know. */
const OWN_TAG = 0x45415242;
const FLIP_TAG = 0x45415246;

/** Command lines and paths may name a subject, so of all the tags only labels and a flip are read. */
function tagsIn(reader: WordReader): { labels: OwnLabels | null; isFlipped: boolean } {
  let labels: OwnLabels | null = null;
  let isFlipped = false;
  while (reader.left >= 12) {
    const tag = reader.integer();
    if (TAGS_WITHOUT_LENGTH.includes(tag)) break;
    if (tag === COLOUR_TABLE_TAG) {
      const entries = colourTableRows(reader)
        .filter(({ id }) => id > 0)
        .map(({ id, name, channels }) => ({ id, name, colour: hexColour(channels) }));
      labels = { ...mergeLabels(EMPTY_TABLE, entries), space: '' };
      continue;
    }
    const length = tag === OLD_TRANSFORM_TAG ? reader.integer() : reader.integers(2)[1];
    if (length < 0 || length > reader.left) break;
    const content = reader.bytes(length);
    if (tag === FLIP_TAG) isFlipped = true;
    if (tag === OWN_TAG)
      return { labels: parseOwnLabels(decodeText(content)) ?? labels, isFlipped };
  }
  return { labels, isFlipped };
}

/** What follows the voxels is optional. */
export function readTail(tail: Uint8Array, header: Header): Partial<Volume> {
  if (tail.length < 4 * SCAN_VALUES) return {};
  const reader = new WordReader(tail);
  const [ms] = reader.floats(SCAN_VALUES);
  const isSeries = frameCount(header) > 1 && ms > 0 && ms < Infinity;
  const timed = isSeries ? { ...header, timeStep: ms / 1000, timeUnitCode: TIME_UNITS.s } : header;
  try {
    const { labels, isFlipped } = tagsIn(reader);
    const description = isFlipped ? FLIP_NOTE.trim() : timed.description;
    return { header: { ...timed, description }, extensions: labelExtensions(labels) };
  } catch {
    return { header: timed, warnings: ['Its colour table is damaged, and is ignored.'] };
  }
}

function colourTable(labels: readonly Label[]): Part[] {
  const fitting = labels.filter(({ id }) => id <= MOST_COLOUR_TABLE_ID);
  const rows = [{ id: 0, name: 'Unknown', colour: '#000000' }, ...fitting];
  const size = rows.reduce((most, { id }) => Math.max(most, id), 0) + 1;
  return [
    ...[COLOUR_TABLE_TAG, -2, size, ...textParts('NOFILE'), rows.length],
    ...rows.flatMap(({ id, name, colour }) => [
      id,
      ...textParts(name),
      Int32Array.of(...colourChannels(colour), 0),
    ]),
  ];
}

export function writeTail(volume: Volume): Uint8Array {
  const scan = new Float32Array(SCAN_VALUES).fill(1000 * stepInSeconds(volume.header), 0, 1);
  const own = ownLabelsOf(volume);
  const note = encodeUtf8(FLIP_NOTE);
  const flip = notesFlip(volume.header) ? [FLIP_TAG, 0, note.length, note] : [];
  if (!own) return packWords([scan, ...flip]);
  const json = encodeUtf8(JSON.stringify(own));
  return packWords([scan, ...colourTable(own.labels), ...flip, OWN_TAG, 0, json.length, json]);
}

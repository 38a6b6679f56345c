import { colourChannels, hexColour, type Label } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import type { Extension } from '../../volume.ts';
import { guarded, unguarded } from '../points/cells.ts';
import { decodeText, encodeUtf8 } from '../text.ts';
import { escapeXml, findElements, type XmlElement } from '../xml.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

const CARET_CODE = 30;

/** Workbench holds voxels as 32-bit floats. */
export const WORKBENCH_MAX_ID = 2 ** 24;

/** Workbench drops it on writing, so where it stands, the extension only repeats Earbar's own table. */
const OWN_MARK = '<!-- Written by Earbar -->';

/** With `hasOwnTable`, only what another program has written since. */
export function readWorkbenchExtension(
  extensions: readonly Extension[],
  hasOwnTable = false,
): LabelEntry[] {
  const bytes = extensions.find(({ code }) => code === CARET_CODE)?.bytes;
  const xml = bytes ? decodeText(bytes) : '';
  return hasOwnTable && xml.includes(OWN_MARK) ? [] : workbenchLabels(findElements(xml, 'Label'));
}

/** Makes each of `count` volumes a label volume in Workbench. None if an id is too large for it. */
export function writeWorkbenchExtensions(labels: readonly Label[], count: number): Extension[] {
  if (labels.some(({ id }) => id > WORKBENCH_MAX_ID)) return [];
  const rows = labels.map(({ id, name, colour }) => {
    const [red, green, blue] = colourChannels(colour).map((value) => (value / 255).toFixed(4));
    const text = escapeXml(name.replace(/[\p{Cc}\ufffe\uffff]/gu, ' '));
    return `<Label Key="${id}" Red="${red}" Green="${green}" Blue="${blue}" Alpha="1">${text}</Label>\n`;
  });
  const table = `<LabelTable>\n<Label Key="0" Red="1" Green="1" Blue="1" Alpha="0">???</Label>\n${rows.join('')}</LabelTable>`;
  const volumes = Array.from(
    { length: count },
    (_, n) =>
      `<VolumeInformation Index="${n}">${table}<VolumeType>Label</VolumeType></VolumeInformation>\n`,
  );
  const xml = `<?xml version="1.0" encoding="UTF-8"?>\n<CaretExtension>${OWN_MARK}\n${volumes.join('')}</CaretExtension>\n\0`;
  return [{ code: CARET_CODE, bytes: encodeUtf8(xml) }];
}

/** The Label elements of a GIFTI label table. Early files call the key an index. */
export function workbenchLabels(elements: readonly XmlElement[]): LabelEntry[] {
  return elements.flatMap(({ attributes, text }) => {
    const id = parseLabelId(attributes.Key ?? attributes.Index);
    const channels = [attributes.Red, attributes.Green, attributes.Blue].map(
      (c) => 255 * Number(c),
    );
    const colour = channels.every(Number.isFinite) ? { colour: hexColour(channels) } : {};
    return id ? [{ id, name: text.trim(), ...colour }] : [];
  });
}

const KEY_LINE = /^(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+\d+$/;

/** The list of -volume-label-import: a line for the name, and one for key and colour. Null if the text is none. */
export function readWorkbenchList(text: string): LabelEntry[] | null {
  const lines = text
    .split('\n')
    .map((line, n) => ({ line: line.trim(), number: n + 1 }))
    .filter(({ line }) => line);
  const first = lines.findIndex(({ line }) => KEY_LINE.test(line));
  if (first < 1 || KEY_LINE.test(lines[first + 1]?.line ?? '')) return null;
  // Such a line is a heading or a row of some other table.
  if (lines[first - 1].line.includes('\t')) return null;
  const body = lines.slice(first - 1);
  if (4 * body.filter(({ line }) => KEY_LINE.test(line)).length < body.length) return null;
  return body.flatMap(({ line, number }, n) => {
    if (n % 2 === 1) return [];
    const [, key, ...channels] = KEY_LINE.exec(body[n + 1]?.line ?? '') ?? [];
    const id = parseLabelId(key);
    if (id === null) {
      throw new Problem(
        `The name on line ${number} has no key and colour after it.`,
        'Follow each name with a line: key red green blue alpha.',
      );
    }
    return id
      ? { id, name: unguarded(line.replace(/\s+/g, ' ')), colour: hexColour(channels.map(Number)) }
      : [];
  });
}

/** A name starts its line, where a spreadsheet would run a formula. */
export function writeWorkbenchList(labels: readonly Label[]): string {
  return labels
    .map(
      ({ id, name, colour }) => `${guarded(name)}\n${id} ${colourChannels(colour).join(' ')} 255\n`,
    )
    .join('');
}

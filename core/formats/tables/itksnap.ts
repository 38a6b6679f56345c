import { colourChannels, hexColour, type Label } from '../../labels/table.ts';
import { Problem } from '../../problem.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

/** ITK-SNAP holds ids in 16 bits. */
export const ITKSNAP_MAX_ID = 0xffff;

const ROW = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+[\d.,]+\s+[01]\s+[01]\s+"(.*)"\s*(#.*)?$/;

/** Null if the text is not an ITK-SNAP label description. */
export function readItksnapTable(text: string): LabelEntry[] | null {
  const lines = text.split('\n');
  if (!lines.some((line) => ROW.test(line))) return null;
  return lines.flatMap((line, n) => {
    const cells = ROW.exec(line);
    if (!cells && /^\s*\d/.test(line)) {
      throw new Problem(
        `Line ${n + 1} is not an ITK-SNAP label.`,
        'Write: id R G B alpha 1 1 "name".',
      );
    }
    const id = parseLabelId(cells?.[1]);
    return cells && id
      ? [{ id, name: cells[5], colour: hexColour(cells.slice(2, 5).map(Number)) }]
      : [];
  });
}

export function writeItksnapTable(labels: readonly Label[]): string {
  // The format has no escapes: a name ends at the next double quote.
  const row = ({ id, name, colour }: Label): string =>
    `${id} ${colourChannels(colour).join(' ')} 1 1 1 "${name.replace(/\s+/g, ' ').replaceAll('"', "'")}"`;
  return [
    '# ITK-SnAP Label Description File',
    '# id red green blue alpha visible mesh-visible "name"',
    '0 0 0 0 0 0 0 "Clear Label"',
    ...labels.map(row),
    '',
  ].join('\n');
}

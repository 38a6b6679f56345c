import { hexColour } from '../../labels/table.ts';
import type { Extension } from '../../volume.ts';
import { decodeText } from '../text.ts';
import { findElements } from '../xml.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

const CARET_CODE = 30;

export function readWorkbenchExtension(extensions: readonly Extension[]): LabelEntry[] {
  const bytes = extensions.find(({ code }) => code === CARET_CODE)?.bytes;
  if (!bytes) return [];
  return findElements(decodeText(bytes), 'Label').flatMap(({ attributes, text }) => {
    const id = parseLabelId(attributes.Key);
    const channels = [attributes.Red, attributes.Green, attributes.Blue].map(
      (c) => 255 * Number(c),
    );
    const colour = channels.every(Number.isFinite) ? { colour: hexColour(channels) } : {};
    return id ? [{ id, name: text.trim(), ...colour }] : [];
  });
}

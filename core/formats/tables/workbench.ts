import { hexColour } from '../../labels/table.ts';
import type { Extension } from '../../volume.ts';
import { decodeText } from '../text.ts';
import { findElements, type XmlElement } from '../xml.ts';
import { parseLabelId, type LabelEntry } from './entries.ts';

const CARET_CODE = 30;

export function readWorkbenchExtension(extensions: readonly Extension[]): LabelEntry[] {
  const bytes = extensions.find(({ code }) => code === CARET_CODE)?.bytes;
  return bytes ? workbenchLabels(findElements(decodeText(bytes), 'Label')) : [];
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

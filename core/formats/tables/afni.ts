import { labelTableSchema, type LabelTable } from '../../labels/table.ts';
import type { Extension } from '../../volume.ts';
import { decodeText, encodeUtf8 } from '../text.ts';
import { escapeXml } from '../xml.ts';
import type { LabelEntry } from './entries.ts';
import { atlasPoints, unescapeXml, valueLabels, writeValueLabels } from './niml.ts';

export const AFNI_CODE = 4;

/** AFNI's tables hold no colours or parents, so Earbar's whole table rides beside them. */
const OWN_ATTRIBUTE = 'EARBAR_LABEL_TABLE';

export interface AfniHeader {
  entries: LabelEntry[];
  /** Earbar wrote the table, so it is whole. */
  own: boolean;
  levels: number;
  space: string;
  volumeNames: string;
}

function quotedStrings(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|'([^']*)'/g)].map((match) => match[1] ?? match[2]);
}

/**
 * A long string is cut into quoted pieces. Quotes that belong to it are escaped, so the pieces must
 * be found before any entity is resolved, which an XML parser cannot do.
 */
function stringAttribute(xml: string, name: string): string {
  const body = new RegExp(`atr_name="${name}"[^>]*>([^<]*)<`).exec(xml)?.[1] ?? '';
  return unescapeXml(quotedStrings(body).join(''));
}

function ownTable(json: string): LabelTable | null {
  try {
    return labelTableSchema.parse(JSON.parse(json));
  } catch {
    return null;
  }
}

export function readAfniExtension(extensions: readonly Extension[]): AfniHeader {
  const bytes = extensions.find(({ code }) => code === AFNI_CODE)?.bytes;
  const xml = bytes ? decodeText(bytes) : '';
  const own = ownTable(stringAttribute(xml, OWN_ATTRIBUTE));
  return {
    entries: own?.labels ?? [
      ...valueLabels(stringAttribute(xml, 'VALUE_LABEL_DTABLE')),
      ...atlasPoints(stringAttribute(xml, 'ATLAS_LABEL_TABLE')),
    ],
    own: own !== null,
    levels: own?.levels ?? 1,
    space: stringAttribute(xml, 'TEMPLATE_SPACE'),
    volumeNames: stringAttribute(xml, 'BRICK_LABS'),
  };
}

function attribute(name: string, value: string): string {
  const pieces = value.match(/[^]{1,1000}/gu) ?? [''];
  const body = pieces.map((piece) => ` "${escapeXml(piece)}"\n`).join('');
  return `<AFNI_atr ni_type="String" ni_dimen="${pieces.length}" atr_name="${name}" >\n${body}</AFNI_atr>\n`;
}

/** String attributes, by name. */
export function afniExtension(attributes: readonly (readonly [string, string])[]): Extension {
  const body = attributes.map(([name, value]) => (value ? attribute(name, value) : '')).join('');
  const xml = `<?xml version='1.0' ?>\n<AFNI_attributes ni_form="ni_group" >\n${body}</AFNI_attributes>\n\0`;
  return { code: AFNI_CODE, bytes: encodeUtf8(xml) };
}

export function writeAfniExtension(table: LabelTable, space: string, volumeNames = ''): Extension {
  return afniExtension([
    ['BRICK_LABS', volumeNames],
    ['TEMPLATE_SPACE', space],
    ['VALUE_LABEL_DTABLE', table.labels.length ? writeValueLabels(table.labels) : ''],
    [OWN_ATTRIBUTE, JSON.stringify(table)],
  ]);
}

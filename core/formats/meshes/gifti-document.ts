import type { GiftiEncoding, Metadata } from '../../mesh/stored.ts';
import { Problem } from '../../problem.ts';
import { bytesOf } from '../../volume.ts';
import { counted } from '../../wording.ts';
import { decodeText } from '../text.ts';
import { childrenOf, escapeXml, parseXml, type XmlNode } from '../xml.ts';
import type { Codec } from './gifti-arrays.ts';
import { cutOff, floatText } from './parsed.ts';

export const textOf = (node: XmlNode, name: string): string =>
  childrenOf(node, name)[0]?.text.trim() ?? '';

export function metadataOf(node: XmlNode): Metadata {
  const entries = childrenOf(childrenOf(node, 'MetaData')[0], 'MD');
  return entries.map((entry) => [textOf(entry, 'Name'), textOf(entry, 'Value')]);
}

const MOST_VALUES = 2 ** 28;
const MOST_COLUMNS = 2 ** 20;

/** Arrays are inflated up to the size that they state, so that is judged first. */
function requireLoadable(root: XmlNode): XmlNode {
  let [values, columns] = [0, 0];
  for (const { attributes } of childrenOf(root, 'DataArray')) {
    const [down, across] = [attributes.Dim0, attributes.Dim1].map((size) =>
      Math.max(1, Number(size) || 0),
    );
    values += down * across;
    columns += down > 1 ? across : 1;
  }
  if (values <= MOST_VALUES && columns <= MOST_COLUMNS) return root;
  throw new Problem(
    `Its header claims ${counted(values, 'value')} in ${counted(columns, 'column')}, more than Earbar can load.`,
    'If it is not damaged, split it first.',
  );
}

export function rootOf(bytes: Uint8Array): XmlNode {
  let root: XmlNode;
  try {
    root = parseXml(decodeText(bytes));
  } catch {
    throw cutOff();
  }
  return requireLoadable(root);
}

export function intentOf({ attributes }: XmlNode): string {
  return attributes.Intent?.replace('NIFTI_INTENT_', '') ?? 'NONE';
}

/**
 * The GIFTI C library keeps only the last piece of a text that has entities, but all of a CDATA.
 * It crashes on a CDATA that is split.
 */
export function xmlText(text: string): string {
  return escapeXml(text) === text || text.includes(']]>') ? escapeXml(text) : `<![CDATA[${text}]]>`;
}

export const element = (name: string, text: string): string =>
  `<${name}>${xmlText(text)}</${name}>`;

export function metadataXml(metadata: Metadata = []): string[] {
  const entries = metadata.map(
    ([name, value]) => `<MD>${element('Name', name)}${element('Value', value)}</MD>`,
  );
  return ['<MetaData>', ...entries, '</MetaData>'];
}

export interface GiftiArray {
  intent: string;
  values: Float32Array | Uint32Array;
  columns: 1 | 3;
  /** The lines of XML before its data. */
  notes: string[];
}

const ENCODINGS: Record<GiftiEncoding, string> = {
  ascii: 'ASCII',
  base64: 'Base64Binary',
  gzip: 'GZipBase64Binary',
};

function rowsText({ values, columns }: GiftiArray): string {
  const text = values instanceof Float32Array ? floatText : String;
  const ending = (n: number): string => ((n + 1) % columns ? ' ' : '\n');
  return `\n${Array.from(values, (value, n) => text(value) + ending(n)).join('')}`;
}

function arrayXml(array: GiftiArray, encoding: GiftiEncoding, codec: Codec): string[] {
  const { intent, values, columns, notes } = array;
  const type = values instanceof Float32Array ? 'FLOAT32' : 'INT32';
  const shape = `Dim0="${values.length / columns}"${columns > 1 ? ` Dim1="${columns}"` : ''}`;
  const data =
    encoding === 'ascii' ? rowsText(array) : codec.pack(bytesOf(values), encoding === 'gzip');
  return [
    `<DataArray Intent="NIFTI_INTENT_${escapeXml(intent)}" DataType="NIFTI_TYPE_${type}" ArrayIndexingOrder="RowMajorOrder"`,
    ` Dimensionality="${columns > 1 ? 2 : 1}" ${shape} Encoding="${ENCODINGS[encoding]}" Endian="LittleEndian"`,
    ' ExternalFileName="" ExternalFileOffset="">',
    ...notes,
    `<Data>${data}</Data>`,
    '</DataArray>',
  ];
}

export interface GiftiDocument {
  metadata?: Metadata;
  /** The lines of its label table. */
  labels?: string[];
  arrays: GiftiArray[];
  encoding?: GiftiEncoding;
}

export function documentXml(document: GiftiDocument, codec: Codec): string {
  const { metadata, labels, arrays, encoding = 'gzip' } = document;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<GIFTI Version="1.0" NumberOfDataArrays="${arrays.length}">`,
    ...metadataXml(metadata),
    ...(labels ? ['<LabelTable>', ...labels, '</LabelTable>'] : ['<LabelTable/>']),
    ...arrays.flatMap((array) => arrayXml(array, encoding, codec)),
    '</GIFTI>\n',
  ].join('\n');
}

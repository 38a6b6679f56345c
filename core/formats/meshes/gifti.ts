import { IDENTITY } from '../../geometry/affine.ts';
import type { GiftiNotes, Metadata, StoredMesh } from '../../mesh/stored.ts';
import { Problem } from '../../problem.ts';
import { bytesOf } from '../../volume.ts';
import { counted } from '../../wording.ts';
import { decodeText } from '../text.ts';
import { childrenOf, escapeXml, parseXml, type XmlNode } from '../xml.ts';
import { triplesOf, type Codec } from './gifti-arrays.ts';
import { cutOff, type ParsedMesh } from './parsed.ts';

const UNKNOWN = 'NIFTI_XFORM_UNKNOWN';

const textOf = (node: XmlNode, name: string): string =>
  childrenOf(node, name)[0]?.text.trim() ?? '';

function metadataOf(node: XmlNode): Metadata {
  const entries = childrenOf(childrenOf(node, 'MetaData')[0], 'MD');
  return entries.map((entry) => [textOf(entry, 'Name'), textOf(entry, 'Value')]);
}

/** FreeSurfer's surfaces lie about the middle of their volume, unless converted to the scanner's. */
function placeWarnings({ systems, points }: GiftiNotes): string[] {
  const moves = systems.find(({ matrix }) =>
    matrix.some((value, n) => Math.abs(value - IDENTITY[n]) > 1e-4),
  );
  const isScanner = systems.some(({ dataSpace }) => dataSpace.includes('SCANNER'));
  if (
    !isScanner &&
    points.some(([name, value]) => /^VolGeomC_/.test(name) && Math.abs(+value) > 1e-4)
  ) {
    return [
      'It may lie in FreeSurfer\'s surface space, off its scan. If so, convert it with "mris_convert --to-scanner".',
    ];
  }
  if (!moves || isScanner) return [];
  return [
    `Its matrix to ${moves.transformedSpace} is not applied. The vertices are taken as they are stored.`,
  ];
}

function rootOf(bytes: Uint8Array): XmlNode {
  try {
    return parseXml(decodeText(bytes));
  } catch {
    throw cutOff();
  }
}

export function readGifti(bytes: Uint8Array, codec: Codec): ParsedMesh {
  const root = rootOf(bytes);
  const arrays = childrenOf(root, 'DataArray');
  const [points, triangles] = ['POINTSET', 'TRIANGLE'].map((intent) =>
    arrays.find(({ attributes }) => attributes.Intent === `NIFTI_INTENT_${intent}`),
  );
  if (!points || !triangles) {
    throw new Problem(
      'It holds no surface, which needs both points and triangles.',
      'Name the surface that its values belong to, such as a .surf.gii.',
    );
  }
  const gifti = {
    file: metadataOf(root),
    points: metadataOf(points),
    triangles: metadataOf(triangles),
    systems: childrenOf(points, 'CoordinateSystemTransformMatrix').map((system) => ({
      dataSpace: textOf(system, 'DataSpace'),
      transformedSpace: textOf(system, 'TransformedSpace'),
      matrix: textOf(system, 'MatrixData').split(/\s+/).map(Number),
    })),
  };
  const warnings = placeWarnings(gifti);
  if (arrays.length > 2)
    warnings.push(
      `Only its surface is read, without ${counted(arrays.length - 2, 'further array')}.`,
    );
  return {
    points: new Float32Array(triplesOf(points, codec)),
    triangles: new Uint32Array(triplesOf(triangles, codec)),
    frame: 'RAS',
    gifti,
    warnings,
  };
}

const element = (name: string, text: string): string => `<${name}>${escapeXml(text)}</${name}>`;

function metadataXml(metadata: Metadata = []): string[] {
  const entries = metadata.map(
    ([name, value]) => `<MD>${element('Name', name)}${element('Value', value)}</MD>`,
  );
  return ['<MetaData>', ...entries, '</MetaData>'];
}

function arrayXml(
  intent: string,
  values: Float32Array | Uint32Array,
  notes: string[],
  codec: Codec,
): string[] {
  const type = values instanceof Float32Array ? 'FLOAT32' : 'INT32';
  return [
    `<DataArray Intent="NIFTI_INTENT_${intent}" DataType="NIFTI_TYPE_${type}" ArrayIndexingOrder="RowMajorOrder"`,
    ` Dimensionality="2" Dim0="${values.length / 3}" Dim1="3" Encoding="GZipBase64Binary" Endian="LittleEndian"`,
    ' ExternalFileName="" ExternalFileOffset="">',
    ...notes,
    `<Data>${codec.pack(bytesOf(values))}</Data>`,
    '</DataArray>',
  ];
}

export function writeGifti({ points, triangles, gifti }: StoredMesh, codec: Codec): string {
  const systems = gifti?.systems.length
    ? gifti.systems
    : [{ dataSpace: UNKNOWN, transformedSpace: UNKNOWN, matrix: IDENTITY }];
  const systemsXml = systems.flatMap(({ dataSpace, transformedSpace, matrix }) => [
    '<CoordinateSystemTransformMatrix>',
    element('DataSpace', dataSpace),
    element('TransformedSpace', transformedSpace),
    `<MatrixData>\n${matrix.map((value, n) => `${value}${n % 4 === 3 ? '\n' : ' '}`).join('')}</MatrixData>`,
    '</CoordinateSystemTransformMatrix>',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<GIFTI Version="1.0" NumberOfDataArrays="2">',
    ...metadataXml(gifti?.file),
    '<LabelTable/>',
    ...arrayXml('POINTSET', points, [...metadataXml(gifti?.points), ...systemsXml], codec),
    ...arrayXml('TRIANGLE', triangles, metadataXml(gifti?.triangles), codec),
    '</GIFTI>\n',
  ].join('\n');
}

import { IDENTITY } from '../../geometry/affine.ts';
import { liesInScanner, type GiftiNotes, type StoredMesh } from '../../mesh/stored.ts';
import { Problem } from '../../problem.ts';
import { counted } from '../../wording.ts';
import { childrenOf, type XmlNode } from '../xml.ts';
import { triplesOf, type Codec } from './gifti-arrays.ts';
import {
  documentXml,
  element,
  intentOf,
  metadataOf,
  metadataXml,
  textOf,
} from './gifti-document.ts';
import { safeIndex, type ParsedMesh } from './parsed.ts';

const UNKNOWN = 'NIFTI_XFORM_UNKNOWN';

/** FreeSurfer's surfaces lie about the middle of their volume, unless converted to the scanner's. */
function placeWarnings(notes: GiftiNotes): string[] {
  const { systems, points } = notes;
  const moves = systems.find(({ matrix }) =>
    matrix.some((value, n) => Math.abs(value - IDENTITY[n]) > 1e-4),
  );
  const isScanner = liesInScanner(notes);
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

export function readGifti(root: XmlNode, codec: Codec): ParsedMesh {
  const arrays = childrenOf(root, 'DataArray');
  const [points, triangles] = ['POINTSET', 'TRIANGLE'].map((intent) =>
    arrays.find((array) => intentOf(array) === intent),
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
    triangles: new Uint32Array(triplesOf(triangles, codec).map(safeIndex)),
    frame: 'RAS',
    gifti,
    warnings,
  };
}

export function writeGifti(
  { points, triangles, gifti, encoding }: StoredMesh,
  codec: Codec,
): string {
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
  const ofPoints = [...metadataXml(gifti?.points), ...systemsXml];
  const arrays = [
    { intent: 'POINTSET', values: points, notes: ofPoints },
    { intent: 'TRIANGLE', values: triangles, notes: metadataXml(gifti?.triangles) },
  ].map((array) => ({ ...array, columns: 3 as const }));
  return documentXml({ metadata: gifti?.file, arrays, encoding }, codec);
}

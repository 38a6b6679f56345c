import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAnnotation } from '../../core/formats/meshes/annotation.ts';
import { writeCurv } from '../../core/formats/meshes/curv.ts';
import { writeGiftiData } from '../../core/formats/meshes/gifti-data.ts';
import { writeDelimited } from '../../core/formats/points/delimited.ts';
import { writeFcsv } from '../../core/formats/points/fcsv.ts';
import { writeMarkups } from '../../core/formats/points/markups.ts';
import { TABLE_FORMATS } from '../../core/formats/tables/write.ts';
import { kindOfText } from '../../core/formats/text-kind.ts';
import { decodeText } from '../../core/formats/text.ts';
import { AFFINE_FORMATS, readAffine, writeAffine } from '../../core/formats/transforms/affines.ts';
import { readManifest, writeManifest } from '../../core/formats/transforms/manifest.ts';
import { readTypedJson } from '../../core/formats/typed-json.ts';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { GIFTI_ENCODINGS } from '../../core/mesh/stored.ts';
import { asValues, type VertexLabels } from '../../core/mesh/vertex-data.ts';
import { planFileSchema } from '../../core/planning/file/schema.ts';
import { readReply, writeReply } from '../../core/review/reply.ts';
import { newHeader } from '../../core/volume.ts';
import { CODEC } from '../../main/files/gifti-codec.ts';
import { meshBytes, readMesh } from '../../main/files/meshes.ts';
import { readPoints } from '../../main/files/points.ts';
import type { Scope } from '../../main/files/scope.ts';
import { readSpec } from '../../main/files/specs.ts';
import { readTable } from '../../main/files/tables.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { ROOT } from '../support/places.ts';
import { said, structureOf } from '../support/remarks.ts';
import { sampleOf, TABLE, type Sample } from './sample.ts';
import { VOLUME_SAMPLES } from './volumes.ts';

const ofBytes =
  (parse: (bytes: Uint8Array, name: string) => unknown) => (scope: Scope, name: string) =>
    parse(scope.uploads[0].bytes, name);
/** Text is first asked whether it holds a table or points. */
const sniffed = (read: Sample['read']) => (scope: Scope, name: string) => {
  kindOfText(scope.uploads[0].bytes);
  return read(scope, name);
};
const typed = (read: Sample['read'], texts: Record<string, string | Uint8Array>) =>
  Object.entries(texts).map(([name, text]) => sampleOf(read, name, text));

const mesh = {
  points: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
  triangles: Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3),
};
const meshes = [
  ...['a.stl', 'a.ply', 'a.obj', 'lh.white'].map((name) =>
    sampleOf(readMesh, name, meshBytes(name, mesh)),
  ),
  ...GIFTI_ENCODINGS.map((encoding) =>
    sampleOf(readMesh, `${encoding}.gii`, meshBytes('a.gii', { ...mesh, encoding })),
  ),
  ...typed(readMesh, {
    'text.stl':
      'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n',
    'text.ply':
      'ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n',
  }),
];

const labels: VertexLabels = {
  kind: 'labels',
  maps: [{ name: 'a', values: Uint32Array.of(0, 2, 3, 3) }],
  table: TABLE,
};
const vertexData = typed(readVertexData, {
  'lh.a.annot': writeAnnotation(labels).bytes,
  'lh.curv': writeCurv(mesh.points),
  'a.label.gii': writeGiftiData({ ...labels, encoding: 'ascii' }, 'NONE', CODEC),
  'a.shape.gii': writeGiftiData(asValues(labels), 'SHAPE', CODEC),
});

const specs = typed(readSpec, {
  'suma.spec':
    'Group = a\nNewSurface\n  SurfaceName = lh.white\n  SurfaceState = white # in mm\n  Hemisphere = L\n',
  'wb.spec':
    '<CaretSpecFile>\n<DataFile Structure="CortexLeft" DataFileType="SURFACE">\nlh.white\n</DataFile>\n</CaretSpecFile>\n',
}).map((spec) => ({ ...spec, files: [...spec.files, ...meshes[3].files] }));

const tables = typed(sniffed(readTable), {
  ...Object.fromEntries(
    Object.values(TABLE_FORMATS).map(({ ending, write }) => [`table${ending}`, write(TABLE)]),
  ),
  'levels.csv':
    'Level_1,Level_2\n1: Striatum (Str),2: Putamen (Pu)\n1: Striatum (Str),3: Caudate (Cd)\n',
  'sheet.csv': Buffer.from(
    '\ufeffMy atlas\r\nid;name;r;g;b\r\n1;"a;b";0,5;0;1\r\n2;c;1;1;0\r\n',
    'utf16le',
  ),
});

const landmarks = ['AC', 'PC'].map((name, n) => ({
  name,
  description: 'a, b',
  worldMm: [0.5, -13 * n, 2] as Vec3,
}));
const points = typed(sniffed(readPoints), {
  'a.fcsv': writeFcsv({ landmarks, warnings: [] }),
  'a.mrk.json': writeMarkups({ landmarks, warnings: [] }),
  'points.csv': writeDelimited({ landmarks, warnings: [] }, ','),
  'points.txt': 'Targets\nname;x (cm);y (cm);z (cm)\nA;1,5;2;-3\nB;4;5;6\n',
  'bare.txt': '1.5 2 3\n4 5 6\n',
});

const affine = scaleAndShift([0.5, 0.6, 0.7], [1, 2, 3]);
const grid = { dims: [4, 3, 2] as Vec3, affine };
const space = { grid, header: newHeader(grid) };
const references = { fixed: space, moving: space };
const transforms = typed(
  ofBytes((bytes, name) => readAffine(bytes, name, references)),
  {
    ...Object.fromEntries(
      AFFINE_FORMATS.map((format) => [
        `affine.${format}`,
        writeAffine(format, affine, references).content,
      ]),
    ),
    'euler.tfm':
      '#Insight Transform File V1.0\n#Transform 0\nTransform: CompositeTransform_double_3_3\n#Transform 1\nTransform: Euler3DTransform_double_3_3\nParameters: 0.1 0.2 0.3 1 2 3\nFixedParameters: 0 0 0 1\n',
  },
);

const plan = /```json\n([^`]*)```/.exec(readFileSync(join(ROOT, 'docs/plan-files.md'), 'utf8'))![1];
const events = [
  said.thread('a', 'Too wide.'),
  said.answer('b', 'a'),
  said.status('c', structureOf(1, 2), 'ready'),
];

export const SAMPLES: Record<string, Sample[]> = {
  volumes: VOLUME_SAMPLES,
  meshes,
  'vertex data': vertexData,
  specs,
  tables,
  points,
  transforms: [
    ...transforms,
    sampleOf(
      ofBytes((bytes) => readManifest(decodeText(bytes))),
      'transform.json',
      writeManifest({ affine, ...references, warps: null }),
    ),
  ],
  'plans and replies': [
    sampleOf(
      ofBytes((bytes) => readTypedJson(decodeText(bytes), planFileSchema)),
      'plan.json',
      plan,
    ),
    sampleOf(
      ofBytes(readReply),
      'a.earbar-reply',
      writeReply({ identity: 'a', project: 'b', revision: 1, events }),
    ),
  ],
};

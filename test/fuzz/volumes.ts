import assert from 'node:assert';
import { deflateSync } from 'node:zlib';
import { atlasFromVolume, holdsLabels, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { volumeFromWarp } from '../../core/formats/transforms/field.ts';
import { VOLUME_WRITERS } from '../../core/formats/volumes/index.ts';
import { scaleAndShift, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import { layerSchema } from '../../core/project/descriptions.ts';
import { frameCount, newHeader, newVolume, type Volume } from '../../core/volume.ts';
import type { Scope } from '../../main/files/scope.ts';
import { readWarp } from '../../main/files/transform-folder.ts';
import { readVolume } from '../../main/files/volumes.ts';
import { packImage } from '../../main/project/packing.ts';
import { sampleOf, TABLE, textOf, type Sample, type SampleFile } from './sample.ts';

const grid = { dims: [4, 3, 2] as Vec3, affine: scaleAndShift([0.5, 0.6, 0.7], [-1, 2, 3]) };
const ids = Uint8Array.from({ length: 24 }, (_, n) => [0, 2, 2, 3][n % 4]);
const LABELS = volumeFromAtlas({ grid, header: newHeader(grid), ids, table: TABLE }, false);
const IMAGE = newVolume(grid, Int16Array.from(ids));
const VOXELS = textOf(new Uint8Array(IMAGE.data.buffer));
const ORIGIN = { name: 'a', fileName: 'a', sourcePath: '', warnings: [] };

/** What is read must have its voxels, and be fit for a project. */
async function read(scope: Scope, path: string) {
  const volume = await readVolume(scope, path);
  assert.equal(volume.data.length, voxelCount(volume.grid) * frameCount(volume.header));
  assert.ifError(layerSchema.safeParse(packImage(volume, ORIGIN).layer).error);
  if (holdsLabels(volume)) atlasFromVolume(volume);
}

const of = (...files: SampleFile[]): Sample => ({ files, read });

const written = VOLUME_WRITERS.map(({ ending, parts = [ending], write }) =>
  of(
    ...write(
      LABELS,
      parts.map((part) => `a.${part}`),
    ).files.map(({ plain, zipped }, n) => ({
      name: `a.${parts[n]}`,
      plain: textOf(...plain),
      zipped: zipped.length > 0 ? textOf(...zipped) : undefined,
    })),
  ),
);

const nifti = (name: string, volume: Volume) =>
  sampleOf(read, name, Buffer.concat(writeNifti(volume)));
const WORKBENCH = `<CaretExtension><VolumeInformation Index="0"><LabelTable>
<Label Key="2" Red="1" Green="0.5" Blue="0" Alpha="1"><![CDATA[Putamen]]></Label>
</LabelTable></VolumeInformation></CaretExtension>`;
const LONG = { ...grid, dims: [32768, 1, 1] as Vec3 };
const WARP = volumeFromWarp({ grid, shiftsMm: new Float32Array(72).fill(0.5) });

const attribute = (type: string, name: string, values: string) =>
  `\ntype = ${type}-attribute\nname = ${name}\ncount = ${
    type === 'string'
      ? `${values.length + 1}\n'${values}~`
      : `${values.split(' ').length}\n${values}`
  }\n`;
const HEAD = [
  attribute('integer', 'DATASET_RANK', '3 1'),
  attribute('integer', 'DATASET_DIMENSIONS', '4 3 2'),
  attribute('string', 'TYPESTRING', '3DIM_HEAD_ANAT'),
  attribute('integer', 'SCENE_DATA', '0 0 0'),
  attribute('integer', 'ORIENT_SPECIFIC', '0 3 4'),
  attribute('float', 'ORIGIN', '-1 -2 -3'),
  attribute('float', 'DELTA', '0.5 0.5 0.5'),
  attribute('float', 'IJK_TO_DICOM_REAL', '0.5 0 0 -1 0 0.5 0 -2 0 0 0.5 -3'),
  attribute('integer', 'BRICK_TYPES', '1'),
  attribute('float', 'BRICK_FLOAT_FACS', '2'),
  attribute('string', 'BRICK_LABS', 'Labels'),
  attribute('string', 'BYTEORDER_STRING', 'LSB_FIRST'),
].join('');

const NRRD = `NRRD0005
type: short
dimension: 4
space: left-posterior-superior
sizes: 2 2 3 2
space directions: none (0.5,0,0) (0,0.5,0) (0,0,0.5)
kinds: list domain domain domain
space units: "mm" "mm" "mm"
space origin: (1,2,3)
endian: big
`;
const META = `ObjectType = Image
NDims = 3
BinaryData = True
BinaryDataByteOrderMSB = False
TransformMatrix = 1 0 0 0 1 0 0 0 1
Offset = 1 2 3
ElementSpacing = 0.5 0.5 0.5
DimSize = 4 3 2
ElementNumberOfChannels = 1
ElementType = MET_SHORT
`;
const halves = [0, 1].map((n) => ({ name: `a${n}.raw`, plain: VOXELS.slice(24 * n, 24 * n + 24) }));
const analyze = Buffer.from(writeNifti(IMAGE, true)[0]).fill(0, 252);

export const VOLUME_SAMPLES: Sample[] = [
  ...written,
  nifti('workbench.nii', { ...IMAGE, extensions: [{ code: 30, bytes: Buffer.from(WORKBENCH) }] }),
  nifti('long.nii', newVolume(LONG, new Uint8Array(32768))),
  { ...nifti('warp.nii', WARP), read: readWarp },
  of({ name: 'analyze.hdr', plain: textOf(analyze) }, { name: 'analyze.img', plain: VOXELS }),
  of({ name: 'a+orig.HEAD', plain: HEAD }, { name: 'a+orig.BRIK.gz', plain: '', zipped: VOXELS }),
  of({ name: 'text.nrrd', plain: `${NRRD}encoding: ascii\n\n${ids.join(' ')}\n` }),
  of(
    {
      name: 'list.nhdr',
      plain: `${NRRD}encoding: raw\nline skip: 0\nbyte skip: -1\ndata file: a%d.raw 0 1 1\n`,
    },
    ...halves,
  ),
  of({ name: 'a.mhd', plain: `${META}ElementDataFile = LIST\na0.raw\na1.raw\n` }, ...halves),
  of({
    name: 'a.mha',
    plain: `${META}CompressedData = True\nElementDataFile = LOCAL\n`,
    zipped: VOXELS,
    pack: deflateSync,
  }),
];

import { createHash } from 'node:crypto';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { IMAGE_PART_BYTES } from '../../core/api/contract.ts';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { newVolume } from '../../core/volume.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE, noting, sourcesOf } from '../../main/files/scope.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { readVolume } from '../../main/files/volumes.ts';
import { deleteUnusedBlobs, insertBlob, readBlob } from '../../main/project/blobs.ts';
import { insertLayer, readFrames } from '../../main/project/layers.ts';
import { packImage } from '../../main/project/packing.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { inflateFrame } from '../../main/project/untrusted.ts';
import { emptyProject } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';
import { newSession } from '../support/sessions.ts';

const ORIGIN = { name: 'scan', fileName: 'scan.nii', sourcePath: '', warnings: [] };

/** Slices of a million bytes. */
const stackOf = (slices: number, data: Uint8Array) =>
  newVolume({ dims: [1000, 1000, slices], affine: IDENTITY }, data);
const VOXELS = new Uint8Array(2e6).map((_, n) => n % 251);
const WHOLE = Buffer.concat(writeNifti(stackOf(2, VOXELS)));

function fileOf(content: Uint8Array | string, name = 'a.nii') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

test.each([
  ['plain', WHOLE],
  ['zipped', gzipSync(WHOLE, { level: 1 })],
])('a long %s file is read whole, and is called cut off if it ends early', async (_, bytes) => {
  const uploaded = { roots: [], uploads: [{ name: 'a.nii', bytes }] };
  for (const { data } of [
    await readVolume(ANY_FILE, fileOf(bytes)),
    await readVolume(uploaded, 'a.nii'),
  ])
    expect(Buffer.compare(data as Uint8Array, VOXELS)).toBe(0);
  await expect(readVolume(ANY_FILE, fileOf(bytes.subarray(0, -500)))).rejects.toThrow('cut off');
});

test('inflating stops where the header says, and the whole file is still hashed', async () => {
  // A reader that went on through the 40 MB would come to a member that is damaged.
  const surplus = new Array(40).fill(gzipSync(new Uint8Array(1e6)));
  const bytes = Buffer.concat([
    gzipSync(WHOLE, { level: 1 }),
    ...surplus,
    gzipSync('a').fill(255, 10),
  ]);
  const scope = noting(ANY_FILE);
  const { data, warnings } = await readVolume(scope, fileOf(bytes));
  expect(Buffer.compare(data as Uint8Array, VOXELS)).toBe(0);
  expect(warnings.join()).toContain('much more than its header says');
  expect(sourcesOf(scope)[0].sha256).toBe(createHash('sha256').update(bytes).digest('hex'));
});

test('what is past a limit is refused by its header or its size', async () => {
  const head = writeNifti(stackOf(5000, VOXELS))[0];
  const far = Buffer.from(WHOLE);
  far.writeFloatLE(2e8, 108);
  const zipped = (start: Uint8Array) => Buffer.concat([gzipSync(start), new Uint8Array(5e6)]);
  await expect(readVolume(ANY_FILE, fileOf(zipped(head)))).rejects.toThrow(
    '5 GB, more than Earbar',
  );
  await expect(readVolume(ANY_FILE, fileOf(zipped(far)))).rejects.toThrow('start 200 MB into');
  const gifti = `<GIFTI Version="1.0"><DataArray Dim0="2000000000" Encoding="GZipBase64Binary"/></GIFTI>`;
  await expect(readVertexData(ANY_FILE, fileOf(gifti))).rejects.toThrow('2,000,000,000 values');
  const mesh = fileOf('', 'a.stl');
  truncateSync(mesh, 5e8 + 1);
  await expect(readMesh(ANY_FILE, mesh)).rejects.toThrow('larger than 500 MB');
});

test('an image that is stored in several rows is read, kept and deleted as one', async () => {
  const project = new Project(await emptyProject(scratch()));
  const packed = packImage(stackOf(2, VOXELS), ORIGIN);
  const [{ hash, deflated }] = packed.frames;
  project.write((db) => {
    const rows = () => db.prepare('SELECT count(*) FROM blobs').pluck().get();
    insertBlob(db, hash, deflated, Math.ceil(deflated.length / 3));
    const layer = insertLayer(db, packed);
    deleteUnusedBlobs(db);
    expect(rows()).toBe(3);
    expect(Buffer.compare(inflateFrame(readFrames(db, layer)[0]), VOXELS)).toBe(0);
    db.exec('DELETE FROM frames');
    deleteUnusedBlobs(db);
    expect([rows(), readBlob(db, hash)]).toEqual([0, null]);
  });
  project.close();
});

test('a page gets a large image in parts', async () => {
  const { at, call, open } = newSession();
  const data = new Uint8Array(68e6);
  data.set([1, 2, 3, 4], IMAGE_PART_BYTES - 2);
  await createProject(at('a.earbar'), [packImage(stackOf(68, data), ORIGIN)]);
  await open([at('a.earbar')]);
  const partOf = (part: number) => call('imageVoxels', { layer: 1, frame: 0, part });
  const [first, second] = [await partOf(0), await partOf(1)];
  expect([...first.subarray(-2), ...second.subarray(0, 2)]).toEqual([1, 2, 3, 4]);
  expect(first.length + second.length).toBe(data.length);
});

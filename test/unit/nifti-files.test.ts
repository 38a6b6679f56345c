import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { toRows } from '../../core/geometry/affine.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { rowGrid } from '../support/grids.ts';
import { hasOracle } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { AFFINE, largestGap, made, RAMP, read, seenByNibabel } from '../support/volumes.ts';

describe.skipIf(!hasOracle)('the forms of a NIfTI file', () => {
  test('every container gives the same volume as the plain file', async () => {
    const at = made(`
save('plain.nii')
save('two.nii', kind=nib.Nifti2Image)
save('big.nii', order='>')
save('two-big.nii.gz', kind=nib.Nifti2Image, order='>')
save('pair.hdr', kind=nib.Nifti1Pair)
save('two-pair.hdr', kind=nib.Nifti2Pair)
save('zipped.hdr.gz', kind=nib.Nifti1Pair)
save('CAPS.HDR', kind=nib.Nifti1Pair)
raw = open('plain.nii', 'rb').read()
zipped = gzip.compress(raw)
for name, content in {
    'members.nii.gz': b''.join(gzip.compress(raw[n:n + 100]) for n in range(0, len(raw), 100)),
    'long.nii.gz': zipped[:3] + b'\\x08' + zipped[4:10] + b'n' * 70000 + b'\\0' + zipped[10:],
    'padded.nii.gz': zipped + bytes(512),
    'UPPER.NII.GZ': zipped, 'zipped.nii': zipped, 'unzipped.nii.gz': raw, 'scan.dat': raw,
}.items(): open(name, 'wb').write(content)`);
    const plain = await read(at('plain.nii'));
    expect([[...plain.data], toRows(plain.grid.affine)]).toEqual([RAMP, AFFINE]);
    const names = `two.nii big.nii two-big.nii.gz pair.hdr pair.img two-pair.hdr zipped.img.gz CAPS.IMG
      members.nii.gz long.nii.gz padded.nii.gz UPPER.NII.GZ zipped.nii unzipped.nii.gz scan.dat`;
    for (const name of names.split(/\s+/)) expect(await read(at(name)), name).toEqual(plain);
  });

  test('NIfTI-2 keeps its qform, slope, intent and extension in both byte orders', async () => {
    const at = made(`
turn = nib.affines.from_matvec(nib.eulerangles.euler2mat(.3, .2, .1))
for name, kind, order in [('one', nib.Nifti1Image, '<'), ('le', nib.Nifti2Image, '<'), ('be', nib.Nifti2Image, '>')]:
    save(name + '.nii', RAMP, turn @ AFFINE, kind, order, (6, b'comment!'), sform_code=0,
         scl_slope=2, scl_inter=3, intent_code=3, intent_p1=12, xyzt_units=10, descrip=b'scan')`);
    const one = await read(at('one.nii'));
    for (const name of ['le.nii', 'be.nii']) {
      const { grid, header, scale, extensions } = await read(at(name));
      expect(largestGap(grid.affine, one.grid.affine)).toBeLessThan(1e-5);
      expect({ ...header, qform: null }).toEqual({ ...one.header, qform: null });
      expect([scale, extensions]).toEqual([{ slope: 2, intercept: 3 }, one.extensions]);
    }
  });

  test('a zipped pair is not mixed with an unzipped one of the same name', async () => {
    const at = made(`
save('a.hdr', RAMP[::-1], np.eye(4), nib.Nifti1Pair)
save('a.hdr.gz', kind=nib.Nifti1Pair)`);
    for (const name of ['a.hdr.gz', 'a.img.gz']) {
      const volume = await read(at(name));
      expect([[...volume.data], toRows(volume.grid.affine)]).toEqual([RAMP, AFFINE]);
    }
  });

  test('nibabel reads every container that is written, and NIfTI-2 for a long axis', async () => {
    const at = made(`save('a.nii')`);
    const paths = ['b.nii.gz', 'c.hdr', 'd.img.gz', 'E.NII'].map(at);
    for (const path of paths) await writeVolume(path, await read(at('a.nii')));
    await writeVolume(at('long.nii'), newVolume(rowGrid(40000, -7), new Uint8Array(40000).fill(3)));
    const [long, source, ...saved] = seenByNibabel(at('long.nii'), at('a.nii'), ...paths);
    for (const each of saved) expect(each).toEqual(source);
    expect([long.shape[0], long.affine[0][3], long.values[39999]]).toEqual([40000, -7, 3]);
  });

  test.skipIf(!hasData)("nibabel's own test files are read as it reads them", async () => {
    const names = ['anatomical.nii', 'functional.nii', 'example4d.nii.gz', 'example_nifti2.nii.gz'];
    const paths = names.map((name) => join(data.folder, 'formats', name));
    for (const [n, { affine, values }] of seenByNibabel(...paths).entries()) {
      const { grid, data: stored, scale } = await read(paths[n]);
      expect(largestGap(toRows(grid.affine), affine)).toBeLessThan(1e-5);
      expect(stored.length).toBe(values.length);
      const isOff = (value: number, at: number) =>
        Math.abs(stored[at] * scale.slope + scale.intercept - value) > 1e-3;
      expect(values.findIndex(isOff)).toBe(-1);
    }
  });
});

describe('a file that cannot be read', () => {
  const volume = newVolume(
    rowGrid(500, 0),
    Int16Array.from({ length: 500 }, (_, n) => n * n),
  );
  const whole = Buffer.concat(writeNifti(volume));
  const changed = (source: Buffer, at: number, bytes: number[]) =>
    Buffer.from(source).fill(Buffer.from(bytes), at, at + bytes.length);
  const terabytes = changed(whole, 42, [0, 0x70, 0, 0x70, 0, 0x70]);
  const zipped = gzipSync(whole);

  test.each([
    ['empty', '', /is empty/],
    ['an LFS pointer', 'version https://git-lfs.github.com/spec/v1\noid sha256:ab\n', /Git LFS/],
    ['a web page', '<!DOCTYPE html><html>', /web page/],
    ['text', 'hello, world', /not a volume/],
    ['Analyze without its voxels', changed(whole, 344, [0, 0, 0, 0]), /img file is missing/],
    ['colour', changed(whole, 70, [128, 0]), /datatype 128/],
    ['of negative size', changed(whole, 42, [0xff, 0xff]), /dimensions/],
    ['terabytes', terabytes, /47.1 TB, more than the file can hold/],
    ['zipped terabytes', gzipSync(terabytes), /47.1 TB, more than the file can hold/],
    ['wrong in its checksum', changed(zipped, zipped.length - 8, [1, 2, 3, 4]), /damaged/],
  ])('is named when it is %s', async (_, content, message) => {
    const path = join(scratch(), 'a.nii.gz');
    writeFileSync(path, content);
    await expect(read(path)).rejects.toThrow(message);
    await expect(read(path)).rejects.toThrow(`${path}: `);
  });

  test('is called cut off wherever it ends', async () => {
    const path = join(scratch(), 'a.nii');
    for (const content of [whole, zipped]) {
      for (const end of [4, 20, 347, 348, 352, 600, -9, -1]) {
        writeFileSync(path, content.subarray(0, end));
        await expect(read(path), `at ${end}`).rejects.toThrow(/cut off/);
      }
    }
  });

  test('says which half of a pair is missing', async () => {
    const at = (name: string) => join(folder, name);
    const folder = scratch();
    await writeVolume(at('a.hdr'), volume);
    writeFileSync(at('b.hdr'), readFileSync(at('a.hdr')));
    writeFileSync(at('c.img'), readFileSync(at('a.img')));
    await expect(read(at('b.hdr'))).rejects.toThrow('.img file is missing');
    await expect(read(at('c.img'))).rejects.toThrow('.hdr file is missing');
  });
});

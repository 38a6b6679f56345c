import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toRows } from '../../core/geometry/affine.ts';
import { newVolume, sidesAreKnown } from '../../core/volume.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVolume, writeVolume } from '../../main/files/volumes.ts';
import { importFiles } from '../../main/project/importing.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { contextWith, rowGrid } from '../support/grids.ts';
import { hasOracle } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { asSeen, byItk, byNibabel, byTeem, hasItk, hasTeem } from '../support/volume-formats.ts';
import { madeInFormats, type Seen } from '../support/volume-formats.ts';
import { AFFINE, largestGap, RAMP, read, readAtlas } from '../support/volumes.ts';

const PLAIN = { affine: AFFINE, values: RAMP };
const TWICE = { affine: AFFINE, values: [...RAMP, ...RAMP.map((value) => value + 100)] };
const STACK = `PAIR = np.stack([RAMP, RAMP + 100], -1)\nRAW = RAMP.tobytes('F')\n`;

function expectLike(seen: Seen, { affine, values }: Seen, name = '') {
  expect(largestGap(seen.affine, affine), name).toBeLessThan(1e-4);
  expect(seen.values.length, name).toBe(values.length);
  expect(
    seen.values.findIndex((value, n) => !(Math.abs(value - values[n]) < 1e-3)),
    name,
  ).toBe(-1);
}

async function expectAll(paths: string[], expected: Seen, judge?: typeof byTeem | false) {
  for (const path of paths) expectLike(asSeen(await read(path)), expected, path);
  if (judge) judge(paths).forEach((seen, n) => expectLike(seen, expected, `judged ${paths[n]}`));
}

const words = (text: string) => text.trim().split(/\s+/);

describe.skipIf(!hasOracle)('the forms that files take', () => {
  test('NRRD in every encoding, space, unit and place of its voxels', async () => {
    const at = madeInFormats(`${STACK}
def one(name, body, affine=AFFINE, data=RAMP, **more): put(name, nrrd_header(data, affine, **more), '\\n', body)
one('text', spelt(RAMP.ravel('F'), '\\n') + '\\n', encoding='ASCII', endian=None)
one('hex', RAW[:50].hex() + '\\n' + RAW[50:].hex().upper(), encoding='hex', type='signed short int')
one('bzip2', bz2.compress(RAW), encoding='bz2')
one('streams', bz2.compress(RAW[:30]) + bz2.compress(RAW[30:]), encoding='bzip2')
one('skips', b'two\\nlines\\n' + gzip.compress(b'abc' + RAW), encoding='gz', line_skip=2, byteskip=3)
one('last', b'anything' + RAW, byte_skip=-1)
one('wide', RAMP.astype('>i8').tobytes('F'), type='long long', endian='big')
one('ras', RAW, LPS @ AFFINE, space='RAS')
one('las', RAW, np.diag([1, -1, 1, 1]) @ AFFINE, space='left-anterior-superior')
one('microns', RAW, AFFINE * 1000, space_units='"um" "um" "microns"')
put('crlf', (nrrd_header(RAMP, AFFINE) + '# a: b\\n\\n').replace('\\n', '\\r\\n'), RAW)
os.mkdir('in')
for k in range(5): put(f'in/s{k + 1:02}.raw', RAMP[..., k].tobytes('F'))
put('pattern', nrrd_header(RAMP, AFFINE, data_file='in/s%02d.raw 1 5 1'))
put('list', nrrd_header(RAMP, AFFINE, data_file='LIST'), *[f'in/s0{k + 1}.raw\\n' for k in range(5)])
x, y, z = '(0.5,0,0)', '(0,-0.75,0)', '(0,0,1.25)'
one('first', np.moveaxis(PAIR, 3, 0).tobytes('F'), data=PAIR, sizes='2 3 4 5', kinds='vector space space space', space_directions=f'none {x} {y} {z}')
one('third', np.moveaxis(PAIR, 3, 2).tobytes('F'), data=PAIR, sizes='3 4 2 5', kinds=None, space_directions=f'{x} {y} none {z}')
one('timed', PAIR.tobytes('F'), data=PAIR, space='LPST', kinds='space space space time', space_origin='(-10,20,5,0)',
    space_directions='(0.5,0,0,0) (0,-0.75,0,0) (0,0,1.25,0) (0,0,0,2)', space_units='"mm" "mm" "mm" "sec"')
one('bare', RAW, space=None, space_origin=None, space_directions=None, spacings='2 3 4')
one('cut', bz2.compress(RAW)[:-20], encoding='bzip2')
one('short', '1 2 3', encoding='text')`);
    const judged = words('text hex skips last wide ras las crlf pattern list');
    await expectAll(judged.map(at), PLAIN, hasTeem && byTeem);
    await expectAll(words('bzip2 streams microns').map(at), PLAIN);
    await expectAll(words('first third timed').map(at), TWICE);
    expect((await read(at('timed'))).header).toMatchObject({ timeStep: 2, timeUnitCode: 8 });
    const bare = await read(at('bare'));
    expect([sidesAreKnown(bare.header), toRows(bare.grid.affine)[1]]).toEqual([
      false,
      [0, -3, 0, 0],
    ]);
    for (const name of ['cut', 'short']) await expect(read(at(name))).rejects.toThrow('cut off');
  });

  test('MetaImage with channels, text, other names for its fields and a foreign header', async () => {
    const at = madeInFormats(`${STACK}
put('text.mha', meta_header(RAMP, AFFINE, BinaryData=False), spelt(RAMP.ravel('F')) + ' ')
put('old.mha', meta_header(RAMP, AFFINE, Offset=None, Position='-10 20 5', ElementSpacing=None, ElementSize='.5 .75 1.25',
    TransformMatrix=None, Orientation='1 0 0 0 -1 0 0 0 1').replace('\\n', '\\r\\n'), RAW)
put('bytes', b'seven b', RAW)
for name, size in ('skip', 7), ('last', -1): put(name + '.mhd', meta_header(RAMP, AFFINE, 'bytes', HeaderSize=size))
put('z.zraw', zlib.compress(RAW))
put('z.mhd', meta_header(RAMP, AFFINE, 'z.zraw', CompressedData=True))
for k in range(5): put(f's{k}', RAMP[..., k].tobytes('F'))
put('list.mhd', meta_header(RAMP, AFFINE, 'LIST 2D'), *[f's{k}\\n' for k in range(5)])
put('channels.mha', meta_header(RAMP, AFFINE, ElementNumberOfChannels=2), np.moveaxis(PAIR, 3, 0).tobytes('F'))
put('bare.mha', meta_header(RAMP, AFFINE, TransformMatrix=None), RAW)`);
    const names = words('text.mha old.mha skip.mhd last.mhd z.mhd list.mhd');
    await expectAll(names.map(at), PLAIN, hasItk && byItk);
    await expectAll([at('z.zraw')], PLAIN);
    await expectAll([at('channels.mha')], TWICE, hasItk && byItk);
    expect((await read(at('bare.mha'))).warnings.join()).toMatch('left and right are unknown');
  });

  test('AFNI with mixed types and factors, either byte order, and without the real matrix', async () => {
    const at = madeInFormats(`${STACK}
afni('mixed+orig.HEAD', PAIR, AFFINE, BRICK_TYPES=[0, 3], BRICK_FLOAT_FACS=[.25, 0], BYTEORDER_STRING='MSB_FIRST',
    TAXIS_NUMS=[2, 0, 77001], TAXIS_FLOATS=[0., 1500.])
put('mixed+orig.BRIK', (RAMP * 4).astype('u1').tobytes('F'), (RAMP + 100).astype('>f4').tobytes('F'))
afni('old+tlrc.HEAD', RAMP.transpose(2, 0, 1), AFFINE[:, [2, 0, 1, 3]], IJK_TO_DICOM_REAL=None, BRICK_TYPES=None)
afni('scaled.HEAD', RAMP * 2, AFFINE, BRICK_FLOAT_FACS=[.5])
os.remove('scaled.BRIK.gz')
put('scaled.BRIK.bz2', bz2.compress((RAMP * 2).tobytes('F')))
afni('moved.HEAD', RAMP, AFFINE, ORIGIN=[-7., 24., 5.])
afni('atlas.HEAD', RAMP % 3, AFFINE, TEMPLATE_SPACE='NMT2', HISTORY_NOTE='type = integer-attribute name = DELTA count = 1',
    VALUE_LABEL_DTABLE='<VALUE_LABEL_DTABLE ni_type="2*String" ni_dimen="2" >\\n "1" "Großhirn &amp; co"\\n "2" "pons"\\n</VALUE_LABEL_DTABLE>')`);
    await expectAll(words('mixed+orig.HEAD mixed+orig.BRIK mixed+orig mixed+orig.').map(at), TWICE);
    expect((await read(at('mixed+orig'))).header).toMatchObject({
      timeStep: 1500,
      timeUnitCode: 16,
    });
    await expectAll([at('scaled.HEAD'), at('moved.HEAD')], PLAIN);
    expect((await read(at('moved.HEAD'))).warnings.join()).toMatch('5 mm away');
    const turned = AFFINE.map(([x, y, z, shift]) => [z, x, y, shift]);
    expect(toRows((await read(at('old+tlrc.BRIK.gz'))).grid.affine)).toEqual(turned);
    await earbar('convert', at('atlas.HEAD'), at('atlas.mgz'));
    const { atlas } = await readAtlas(at('atlas.mgz'));
    expect([atlas.header.space, ...atlas.table.labels.map(({ name }) => name)]).toEqual([
      'NMT2',
      'Großhirn & co',
      'pons',
    ]);
  });

  test("Analyze lies where SPM puts it, with SPM's scale, and its sides stay unknown", async () => {
    const at = madeInFormats(`
for name, order, fields in [('centred', '<', {}), ('origin', '>', dict(origin=[1, 4, 2, 0, 0], scl_slope=.5, scl_inter=3)),
        ('range', '<', dict(scl_slope=0, cal_max=10, cal_min=4, glmax=59, glmin=0))]:
    header = nib.Spm2AnalyzeHeader(endianness=order)
    header.set_data_shape(RAMP.shape), header.set_data_dtype('i2'), header.set_zooms([.5, .75, 1.25])
    for key, value in fields.items(): header[key] = value
    put(name + '.hdr', header.binaryblock)
    # The first voxel's bytes are those that a zipped file starts with.
    put(name + '.img', b'\\x1f\\x8b\\x08\\0', RAMP.astype(order + 'i2').tobytes('F')[4:])`);
    const paths = words('centred.hdr origin.img range.hdr').map(at);
    for (const [n, seen] of byNibabel(paths).entries()) {
      await writeVolume(at('copy.nii'), await read(paths[n]));
      await expectAll([paths[n], at('copy.nii')], seen, byNibabel);
      for (const path of [paths[n], at('copy.nii')])
        expect((await read(path)).warnings.join()).toMatch('left and right are unknown');
    }
  });

  test('a header reaches no file outside its folder or the scope, and an upload no file at all', async () => {
    const at = madeInFormats(`${STACK}
os.mkdir('served')
put('secret', RAW)
os.symlink('../secret', 'served/link')
for name, target in ('up', '../secret'), ('whole', os.path.abspath('secret')), ('linked', 'link'):
    put(f'served/{name}.nhdr', nrrd_header(RAMP, AFFINE, data_file=target))
    put(f'served/{name}.mhd', meta_header(RAMP, AFFINE, target))`);
    const served = { roots: [at('served')], uploads: [] };
    for (const name of words('up.nhdr up.mhd whole.nhdr whole.mhd linked.nhdr linked.mhd')) {
      const path = at(`served/${name}`);
      await expect(readVolume(served, path)).rejects.toThrow('lies outside');
      if (!name.startsWith('linked')) await expect(read(path)).rejects.toThrow('lies outside');
      const dropped = { roots: null, uploads: [{ name, bytes: readFileSync(path) }] };
      await expect(readVolume(dropped, name)).rejects.toThrow('Drop both files together');
    }
  });

  test("files dropped with their companions are a layer each, and no patient's name comes along", async () => {
    const at = madeInFormats(`${STACK}
afni('a.HEAD', RAMP, AFFINE, HISTORY_NOTE='to3d Bonzo', DATASET_NAME='Bonzo', NOTE_NUMBER_001='Bonzo')
put('b.nhdr', nrrd_header(RAMP, AFFINE, content='Bonzo', encoding='text', data_file='values.txt'), 'DICOM_0010_0010:=Bonzo\\n')
put('values.txt', spelt(RAMP.ravel('F')))
put('c.mha', meta_header(RAMP, AFFINE, Comment='Bonzo', PatientName='Bonzo'), RAW)
image = nib.Spm2AnalyzeImage(RAMP, AFFINE)
for key in 'descrip', 'patient_id', 'db_name', 'aux_file': image.header[key] = b'Bonzo'
image.to_filename('d.hdr')
nib.MGHImage(RAMP, AFFINE).to_filename('e.mgh')
open('e.mgh', 'ab').write(np.array([3, 0, 5], '>i4').tobytes() + b'Bonzo')`);
    const paths = readdirSync(at('.'));
    const uploads = paths.map((name) => ({ name, bytes: readFileSync(at(name)) }));
    const packed = await importFiles(
      { scope: { roots: [], uploads }, paths, as: 'image' },
      contextWith(),
    );
    expect(packed.map((each) => 'layer' in each && each.layer.name).sort()).toEqual([...'abcde']);
    const shown = JSON.stringify(packed, (_, value) =>
      value instanceof Uint8Array ? Buffer.from(value).toString() : value,
    );
    expect(shown).toContain('TEMPLATE_SPACE');
    expect(shown).not.toContain('Bonzo');
  });

  const SEGMENTS = `
def segments(name, layers, *rows):
    data = np.array(layers, 'u1')[..., None, None]
    keys = ''.join(f'Segment{n}_{key}:={value}\\n' for n, row in enumerate(rows) for key, value in zip(['Name', 'Color', 'Layer', 'LabelValue'], row))
    put(name, nrrd_header(data, AFFINE, kinds='list domain domain domain', space_directions='none (0.5,0,0) (0,-0.75,0) (0,0,1.25)'),
        keys, 'Segmentation_ReferenceImageExtentOffset:=40 30 20\\n\\n', data.tobytes('F'))
rows = ('Putamen', '1 0 0', 0, 1), ('Caudate', '0 1 0', 0, 2), ('Läsion', '0 0.2 1', 1, 1)
segments('overlap.seg.nrrd', [[1, 1, 2, 2, 0], [0, 1, 1, 0, 1]], *rows)
segments('apart.seg.nrrd', [[1, 1, 2, 2, 0], [0, 0, 0, 0, 1]], *rows)
segments('tiled.seg.nrrd', [[1, 1, 1, 1, 0], [1, 1, 2, 2, 0]], ('Striatum', '1 1 1', 0, 1), ('a', '1 0 0', 1, 1), ('b', '0 1 0', 1, 2))
segments('old.seg.nrrd', [[1, 1, 0, 0, 0], [0, 0, 255, 255, 0], [0, 0, 0, 0, 1]], *[row[:2] for row in rows])`;

  test("Slicer's layers become one volume unless they overlap, and no segment is lost", async () => {
    const at = madeInFormats(SEGMENTS);
    for (const name of ['apart.seg.nrrd', 'old.seg.nrrd']) {
      const { atlas } = await readAtlas(at(name));
      expect([[...atlas.ids], toRows(atlas.grid.affine)]).toEqual([[1, 1, 2, 2, 3], AFFINE]);
      expect(atlas.table.labels.map(({ name, colour }) => name + colour)).toEqual([
        'Putamen#ff0000',
        'Caudate#00ff00',
        'Läsion#0033ff',
      ]);
    }
    const tiled = await importFiles(
      { scope: ANY_FILE, paths: [at('tiled.seg.nrrd')] },
      contextWith(),
    );
    expect(tiled.map((each) => 'layer' in each && each.layer)).toMatchObject([
      { table: { labels: [{ name: 'Striatum' }] } },
      { table: { labels: [{ name: 'b' }, { name: 'a' }] } },
    ]);
    await earbar('convert', at('overlap.seg.nrrd'), at('again.seg.nrrd'));
    const counts = async (...more: string[]) =>
      (await earbarJson('labels', 'stats', at('again.seg.nrrd'), ...more)).map(
        ({ name, voxels }) => `${name} ${voxels}`,
      );
    expect(await counts()).toEqual(['Putamen 2', 'Caudate 2', 'Läsion 3']);
    expect(await counts('--level', '2')).toEqual(['Läsion 3']);
  });

  test('convert and project export write the format that is asked for, with the names', async () => {
    const at = madeInFormats(`
nib.Nifti1Image(RAMP // 30, AFFINE).to_filename('mask.nii')
put('mask_labels.txt', '1 10 20 30 1 1 1 "Thalamus"\\n')
afni('t1+orig.HEAD', RAMP, AFFINE)
put('over.nhdr', nrrd_header(RAMP, AFFINE, data_file='mask.nii', byte_skip=-1))`);
    await earbar('convert', at('mask.nii'), at('mask.seg.nrrd'));
    expect(readFileSync(at('mask.seg.nrrd'), 'latin1')).toMatch(
      /Color:=0.039216 0.078431 0.117647\n[^]*LabelValue:=1\n[^]*Name:=Thalamus\n/,
    );
    expect((await earbar('convert', at('over.nhdr'), at('mask.nii'))).stderr).toMatch(
      'It is an input',
    );
    await earbar('project', 'create', at('p.earbar'), at('mask.seg.nrrd'), at('t1+orig.HEAD'));
    await earbar('project', 'export', at('p.earbar'), '-o', at('own'));
    await earbar('project', 'export', at('p.earbar'), '-o', at('mgz'), '--format', 'mgz');
    expect(readdirSync(at('own'))).toEqual(['mask.seg.nrrd', 'mask_labels.txt', 't1+orig.nii.gz']);
    await expectAll([at('mgz/t1+orig.mgz')], PLAIN, byNibabel);
  });

  test.skipIf(!hasData)("other readers' test files are read as they read them", async () => {
    const at = (name: string) => join(data.folder, 'formats', name);
    for (const path of [at('example4d+orig.HEAD'), at('test.mgz')])
      await expectAll([path], byNibabel([path])[0]);
    const balls = ['BallBinary30x30x30.nhdr', 'BallBinary30x30x30_gz.nrrd'].map(at);
    if (hasTeem) await expectAll(balls, byTeem([balls[0]])[0]);
    const { atlas } = await readAtlas(at('Segmentation.seg.nrrd'));
    expect(atlas.table.labels[4]).toMatchObject({ id: 5, name: 'right lung', colour: '#16c547' });
  });
});

test('a format that cannot hold a volume refuses it, or says what is lost', async () => {
  const folder = scratch();
  const write = (name: string, values: Parameters<typeof newVolume>[1]) =>
    writeVolume(join(folder, name), newVolume(rowGrid(2, 0), values));
  await expect(write('a.mgz', Uint32Array.of(1, 4294967295))).rejects.toThrow(
    'labels would be merged',
  );
  await expect(write('a.seg.nrrd', Float32Array.of(1, 14.6))).rejects.toThrow(
    'an image, not labels',
  );
  await expect(write('a.mha', Uint8Array.of(1, 2))).rejects.toThrow('.mgz, .nrrd, .seg.nrrd');
  expect(existsSync(join(folder, 'a.mgz'))).toBe(false);
  expect((await write('b.mgz', Float64Array.of(0.1, 1))).join()).toMatch('single precision');
});

test("an MGH file's colour table names its labels without Earbar's own tag", async () => {
  const [path, words] = [
    join(scratch(), 'a.mgh'),
    (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32(),
  ];
  await writeVolume(path, newVolume(rowGrid(2, 0), Uint8Array.of(0, 12)));
  const table = [words(1, -2, 13, 1), '\0', words(1, 12, 8), 'Putamen\0', words(236, 13, 176, 0)];
  const parts = [readFileSync(path), words(41, 0, 3), 'ROW', ...table];
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  expect((await readAtlas(path)).atlas.table.labels).toMatchObject([
    { id: 12, name: 'Putamen', colour: '#ec0db0' },
  ]);
});

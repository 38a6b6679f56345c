import { linkSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { spawned } from '../support/cli.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { AFFINE, made, seenByNibabel } from '../support/volumes.ts';

const { earbar, earbarJson } = spawned;

/** Two levels, stored from right to left: x is 3, 1, -1, -3 and -5. */
function study() {
  return made(`
levels = np.array([[0, 0, 1, 1, 1], [0, 0, 2, 3, 2]], 'i2').T.reshape(5, 1, 1, 1, 2)
affine = nib.affines.from_matvec(np.diag([-2, 1, 1.5]), [3, 4, 5])
save('atlas.nii', levels, affine)
save('T1 é.nii', scl_slope=.3, scl_inter=0, qoffset_x=20)
open('key.csv', 'w').write('1: striatum (Str),2: putamen (Pu)\\n1: striatum (Str),3: caudate (Cd)')
open('empty.nii', 'w')`);
}

function failure(...args: string[]) {
  const { status, stdout, stderr } = earbar(...args);
  expect([status, stdout], stderr).toEqual([1, '']);
  expect(stderr).not.toMatch(/^\s+at |\bE[A-Z]{4,}\b/m);
  return stderr;
}

describe.skipIf(!hasOracle)('the command line', () => {
  test('info prints one JSON value, and warnings go to standard error too', () => {
    const { stdout, stderr } = earbar('info', study()('T1 é.nii'), '--json');
    expect(JSON.parse(stdout)).toMatchObject({
      dims: [3, 4, 5],
      volumes: 1,
      voxelSize: [0.5, 0.75, 1.25],
      affine: AFFINE,
      warnings: [expect.stringContaining('10 mm apart')],
    });
    expect(stderr).toContain('10 mm apart');
  });

  test('where lists the levels from the coarsest, or nothing', () => {
    const at = study();
    const where = (...args: string[]) =>
      earbarJson('where', at('atlas.nii'), '--table', at('key.csv'), ...args);
    const striatum = { level: 1, id: 1, name: 'striatum', abbreviation: 'Str' };
    expect(where('--at=-3,4,5')).toEqual([
      striatum,
      { level: 2, id: 3, name: 'caudate', abbreviation: 'Cd' },
    ]);
    expect(where('--at', '-3,4,5', '--level', '1')).toEqual([striatum]);
    expect([where('--at=3,4,5'), where('--at=99,4,5')]).toEqual([[], []]);
  });

  test('labels stats needs no table', () => {
    expect(earbarJson('labels', 'stats', study()('atlas.nii'))).toEqual([
      { id: 2, name: 'Label 2', voxels: 2, volumeMm3: 6, centroid: [-3, 4, 5] },
      { id: 3, name: 'Label 3', voxels: 1, volumeMm3: 3, centroid: [-3, 4, 5] },
    ]);
  });

  test('convert, mirror and smooth write what nibabel expects', () => {
    const at = study();
    const labels = (command: string, out: string, ...args: string[]) =>
      earbarJson('labels', command, at('atlas.nii'), '-o', at(out), ...args);
    earbarJson('convert', at('atlas.nii'), at('new/copy.nii.gz'));
    expect(labels('mirror', 'm.nii', '--from', 'left')).toMatchObject({
      written: [at('m.nii'), at('m_labels.txt')],
      changedVoxels: 2,
    });
    labels('mirror', 'all.nii', '--from', 'left', '--all-levels');
    labels('mirror', 'one.nii', '--from', 'left', '--level', '1');
    labels('smooth', 's.nii', '--radius', '2', '--threads', '3');
    const names = ['atlas.nii', 'new/copy.nii.gz', 'm.nii', 'all.nii', 'one.nii', 's.nii'];
    const [source, copy, ...edited] = seenByNibabel(...names.map(at));
    expect(copy).toEqual(source);
    expect(edited.map(({ values }) => values.join(''))).toEqual([
      '32232',
      '1111132232',
      '11111',
      '00222',
    ]);
    for (const { affine } of edited) expect(affine).toEqual(source.affine);
  });

  test('a failure names the file, the cause and the remedy, and writes nothing', () => {
    const at = study();
    writeFileSync(at('two.nii'), readFileSync(at('atlas.nii')).fill(0, 356, 358));
    const before = readdirSync(at(''));
    const [atlas, mirror] = [at('atlas.nii'), ['labels', 'mirror', '--from', 'left']];
    for (const [file, message, ...args] of [
      ['none.nii', 'no such file.*Check', 'info', at('none.nii'), '--json'],
      ['', 'is a folder.*Name a file', 'info', at('')],
      ['empty.nii', 'empty.*again', 'project', 'create', at('p.earbar'), atlas, at('empty.nii')],
      ['T1 é.nii', 'image, not labels.*whole numbers', 'labels', 'stats', at('T1 é.nii')],
      ['none.csv', 'no such file.*Check', 'labels', 'stats', atlas, '--table', at('none.csv')],
      ['atlas.nii', 'no level 3.*1 to 2', 'labels', 'stats', atlas, '--level', '3'],
      ['out.png', 'extension.*End the name', 'convert', atlas, at('out.png')],
      ['key.csv/a.nii', 'is a file.*Choose', 'convert', atlas, at('key.csv/a.nii')],
      [
        'two.nii',
        'do not nest.*--level',
        ...mirror,
        at('two.nii'),
        '--all-levels',
        '-o',
        at('o.nii'),
      ],
      ['atlas.nii', 'not an Earbar project', 'project', 'export', atlas, '-o', at('out')],
    ]) {
      const stderr = failure(...args);
      expect(stderr).toContain(`${at(file)}: `);
      expect(stderr).toMatch(new RegExp(message));
    }
    expect(readdirSync(at(''))).toEqual(before);
  });

  test('a wrong or missing option is named', () => {
    const files = ['in.nii', '-o', join(scratch(), 'out.nii')];
    expect(failure('labels', 'mirror', ...files)).toContain('--from');
    expect(failure('labels', 'smooth', ...files, '--radius', '0,5')).toContain('decimal mark');
    expect(failure('labels', 'smooth', ...files, '--radius=-1')).toContain('from 0 to 10');
    expect(failure('where', 'in.nii', '--at=1,2')).toContain('not a coordinate');
  });

  test('an input is never overwritten, under any name', () => {
    const at = study();
    const atlas = at('atlas.nii');
    linkSync(atlas, at('link.nii'));
    writeFileSync(at('o_labels.txt'), '2,putamen');
    earbarJson('project', 'create', at('p.earbar'), atlas);
    const contents = () => [atlas, at('o_labels.txt'), at('p.earbar')].map((p) => readFileSync(p));
    const before = contents();
    for (const args of [
      ['convert', atlas, atlas],
      ['labels', 'smooth', atlas, '-o', at('link.nii')],
      ['labels', 'smooth', atlas, '--table', at('o_labels.txt'), '-o', at('o.nii')],
      ['project', 'export', at('p.earbar'), '-o', at('')],
    ]) {
      expect(failure(...args)).toContain('never overwrites');
    }
    failure('project', 'create', at('p.earbar'), atlas);
    expect(contents()).toEqual(before);
  });

  test('an export does not replace the table that lay beside its source', () => {
    const at = study();
    writeFileSync(at('atlas_labels.txt'), '2,putamen');
    earbarJson('project', 'create', at('p.earbar'), at('atlas.nii'));
    rmSync(at('atlas.nii'));
    expect(failure('project', 'export', at('p.earbar'), '-o', at(''))).toContain(
      'never overwrites',
    );
  });
});

describe.skipIf(!hasOracle)('project create, then project export', () => {
  function roundTrip(volumes: string[], tables: string[] = []) {
    const folder = scratch();
    const { layers } = earbarJson(
      'project',
      'create',
      join(folder, 'p.earbar'),
      ...volumes,
      ...tables,
    );
    earbarJson('project', 'export', join(folder, 'p.earbar'), '-o', folder);
    const differing = python(
      `result = []
for source, saved in args:
    a, b = nib.load(source), nib.load(saved)
    forms = [[i.header[key] for key in ('sform_code', 'qform_code')] for i in (a, b)]
    if not (np.array_equal(a.dataobj, b.dataobj) and np.array_equal(a.affine, b.affine)
            and np.allclose(a.get_qform(), b.get_qform(), atol=1e-6) and forms[0] == forms[1]):
        result.append(source)`,
      volumes.map((path) => [path, join(folder, basename(path))]),
    );
    expect(differing).toEqual([]);
    return { folder, kinds: layers.map(({ kind }: { kind: string }) => kind) };
  }

  test('keeps file names, voxels, geometry, levels and label names', () => {
    const at = study();
    const { folder, kinds } = roundTrip([at('T1 é.nii'), at('atlas.nii')], [at('key.csv')]);
    expect(kinds).toEqual(['image', 'labels']);
    expect(readFileSync(join(folder, 'atlas_labels.txt'), 'utf8')).toMatch(/^3 .*"caudate"$/m);
  });

  test('keeps large ids, a .hdr pair, and an image of small values', () => {
    const at = made(`
save('ids.nii.gz', np.array([0, 255, 256, 65537, 16777217], 'i4')[RAMP // 12])
save('pair.hdr', RAMP / 7, kind=nib.Nifti1Pair)
save('adc.nii', RAMP / 1e5)`);
    expect(roundTrip(['ids.nii.gz', 'pair.hdr', 'adc.nii'].map(at)).kinds).toEqual([
      'labels',
      'image',
      'image',
    ]);
  });

  test.skipIf(!hasData)('keeps the real atlases as they are', () => {
    const { kinds } = roundTrip([data.t1, data.sarm05, data.charm05, data.yerkes, data.inia]);
    expect(kinds).toEqual(['image', 'labels', 'labels', 'labels', 'labels']);
  });
});

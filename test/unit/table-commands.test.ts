import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newVolume } from '../../core/volume.ts';
import { meshBytes } from '../../main/files/meshes.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { rowGrid } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { newSession, presence } from '../support/sessions.ts';
import { globeMesh } from '../support/sheets.ts';

const TABLE = '\ufeffsep=;\r\nNr.;Name;Parent;Notes\r\n1;basal ganglia;;old\r\n2;=SUM(A1);1;\r\n';
const CORNER = {
  points: Float32Array.of(10, 20, 30, 10, 22, 30, 11, 20, 30, 10, 20, 33),
  triangles: Uint32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 1, 2, 1, 3),
};
const stl = (title: string, mesh = CORNER) =>
  Buffer.from(meshBytes('a.stl', mesh)).fill(' ', 0, 80).fill(title, 0, title.length);

function folderWith(files: Record<string, string | Uint8Array>, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name: string) => join(folder, name);
}
const writeLabels = (path: string) =>
  writeVolume(path, newVolume(rowGrid(2, 0), Uint8Array.of(0, 2)));

test('a table goes into a header, out of it, and into other formats', async () => {
  const at = folderWith({ 'a.csv': TABLE });
  await writeLabels(at('bare.nii'));
  earbarJson('convert', at('bare.nii'), at('named.nii'), '--table', at('a.csv'));
  earbarJson('convert', at('named.nii'), at('b.tsv'));
  expect(readFileSync(at('b.tsv'), 'utf8')).toContain("2\t'=SUM(A1)\tn/a");
  expect(earbarJson('info', at('b.tsv'))).toMatchObject({
    format: 'bids',
    levels: 2,
    labels: [{ name: 'basal ganglia' }, { name: '=SUM(A1)', parent: 1 }],
  });
  const { stderr } = earbar('convert', at('a.csv'), at('c.txt'), '--format', 'afni-key');
  expect(readFileSync(at('c.txt'), 'utf8')).toBe('1 basal_ganglia\n2 =SUM(A1)\n');
  expect(stderr).toMatch(/left out: Notes[^]*no place for the hierarchy/);
  expect(earbar('convert', at('a.csv'), at('d.txt')).stderr).toContain("ITK-SNAP's; --format");
  expect(earbar('convert', at('a.csv'), at('e.stl')).stderr).toContain(
    'no format for a label table',
  );
});

test('the content decides between table, points and mesh, whatever the name', () => {
  const at = folderWith({
    'table.stl': TABLE,
    'table.fcsv': '2 1 2 3 1 1 1 "a"',
    'points.lut': 'name,x,y,z\nA,1,2,3\n',
    'list.fcsv': 'A,1,2,3\n',
    'stl.csv': stl('SPACE=RAS'),
    'stl.obj': stl('SPACE=RAS'),
    'obj.txt': meshBytes('a.obj', CORNER),
    'both.csv': 'id,name,x,y,z\n7,a,1,2,3\n',
    'axes.csv': 'id,name,AP,ML,DV\n7,a,1,2,3\n',
    'faulty.csv': 'id,name\n1,a\n2.5,b\n',
  });
  const info = (name: string) => earbarJson('info', at(name));
  expect(['table.stl', 'table.fcsv'].map((name) => info(name).format)).toEqual(['csv', 'itksnap']);
  for (const name of ['points.lut', 'list.fcsv', 'both.csv'])
    expect(info(name).landmarks[0].worldMm).toEqual([1, 2, 3]);
  for (const name of ['stl.csv', 'stl.obj', 'obj.txt']) expect(info(name).areaMm2).toBeCloseTo(9);
  earbarJson('convert', at('both.csv'), at('both.ctbl'));
  expect(info('both.ctbl').labels).toMatchObject([{ id: 7, name: 'a' }]);
  expect(() => info('axes.csv')).toThrow('stereotaxic axes');
  expect(() => info('faulty.csv')).toThrow('Row 3 has the id');
});

test('the app opens files by their content, and exports a table in the chosen format', async () => {
  const { folder, open, call, state } = newSession();
  const at = folderWith({ 'names.dat': TABLE }, folder);
  await writeLabels(at('labels.nii'));
  copyFileSync(at('labels.nii'), at('labels.txt'));
  const areTables = (name: string) => call('areTables', { paths: [at(name)], uploads: [] });
  expect([await areTables('names.dat'), await areTables('labels.txt')]).toEqual([true, false]);
  await open([at('labels.txt'), at('names.dat')]);
  const request = { layer: state().layers[0].id, format: 'workbench', replace: true };
  const { warnings } = await call('exportLabelTable', { ...request, path: at('out.csv') });
  expect(warnings).toEqual([expect.stringContaining('hierarchy')]);
  expect(readFileSync(at('out.csv'), 'utf8')).toMatch(/^basal ganglia\n1 .*\n'=SUM\(A1\)\n2 /);
  await expect(call('exportLabelTable', { ...request, path: at('labels.txt') })).rejects.toThrow(
    'input',
  );
});

test("in a project, an STL's frame is its tag, or else RAS, which is said and can be switched", async () => {
  const { folder, open, call, commit, journal, state } = newSession();
  const at = folderWith(
    { 'lps.stl': stl('SPACE=LPS'), 'ras.stl': stl('SPACE=RAS'), 'bare.stl': stl(' ') },
    folder,
  );
  await open(['lps.stl', 'ras.stl', 'bare.stl'].map(at));
  const shape = (name: string) =>
    state()
      .surfaces.flatMap(({ shapes }) => shapes)
      .find(({ fileName }) => fileName === name)!;
  const corner = async (name: string) => [
    ...(await call('surfaceShape', shape(name))).points.slice(0, 3),
  ];
  expect([await corner('lps.stl'), await corner('ras.stl'), await corner('bare.stl')]).toEqual([
    [-10, -20, 30],
    [10, 20, 30],
    [10, 20, 30],
  ]);
  expect(shape('bare.stl').warnings.join()).toContain('RAS millimetres are assumed');
  await expect(call('switchFrame', shape('ras.stl'))).rejects.toThrow('not assumed');

  const { id } = await call('switchFrame', shape('bare.stl'));
  await commit([presence(id, true), presence(shape('bare.stl').id, false)]);
  expect(await corner('bare.stl')).toEqual([-10, -20, 30]);
  await call('exportPiece', { id, path: at('out.stl'), replace: false });
  expect(readFileSync(at('out.stl')).toString('latin1', 0, 80)).toContain('SPACE=RAS');
  await journal('undo');
  expect(await corner('bare.stl')).toEqual([10, 20, 30]);
});

test('a hemisphere whose place told its side changes sides with its frame', async () => {
  const { folder, open, call, state } = newSession();
  const dome = globeMesh(8, ([x, y, z]) => [20 * Math.min(x, 0), 30 * y, 20 * z]);
  await open([folderWith({ 'pial.stl': stl(' ', dome) }, folder)('pial.stl')]);
  const [{ side, shapes }] = state().surfaces;
  const { surfaces } = await call('switchFrame', shapes[0]);
  expect([side, ...surfaces.map((each) => each.side)]).toEqual(['left', 'right']);
});

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { methodsOf } from '../../core/provenance/methods.ts';
import { citationsIn } from '../../core/provenance/references.ts';
import { newVolume } from '../../core/volume.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { VERSION } from '../../main/installation.ts';
import { OPERATIONS } from '../../main/operations/index.ts';
import { Project } from '../../main/project/project.ts';
import { provenanceOf } from '../../main/provenance/provenance.ts';
import { freezeProvenance } from '../../main/provenance/records.ts';
import { wordStep } from '../../main/provenance/wording.ts';
import { knownResult } from '../support/alignments.ts';
import { emptyProject, GRID, nextWrite, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';
import { hemisphere, newSession, presence } from '../support/sessions.ts';

const fileAt = (path: string) => ({
  name: basename(path),
  bytes: readFileSync(path).length,
  sha256: createHash('sha256').update(readFileSync(path)).digest('hex'),
});
const slab = (end: number) => newVolume(GRID, new Uint8Array(VOXELS).fill(3, 0, end));
const ramp = newVolume(
  GRID,
  new Float32Array(VOXELS).map((_, n) => n / 7),
);
const stroke = (layer: number, at: number) => ({
  kind: 'voxels',
  layer,
  patch: Uint32Array.of(VOXELS - 1 - at, 1, 0, 1),
});

async function twoCurators() {
  const session = newSession();
  const paths = ['ann.nii.gz', 'bo.nii'].map(session.at);
  for (const [n, path] of paths.entries()) await writeVolume(path, slab(9000 + 500 * n));
  await session.open(paths);
  const paint = (layer: number, at: number, title = 'Paint Putamen') =>
    session.journal('commit', { edit: { title, changes: [stroke(layer, at)] } });
  const operate = async (operation: string, parameters: object, inputs = {}) => {
    const request = { operation, layer: 1, parameters, inputs };
    const { added, changes, provenance } = await session.call('runOperation', request);
    const all = [...added.map(({ id }) => presence(id, true)), ...changes];
    await session.journal('commit', { edit: { title: 'Job', changes: all, provenance } });
    return added[0]?.id;
  };
  const told = (layer: number) => session.call('provenance', { layer });
  return { ...session, paths, paint, operate, told };
}

test('a layer knows its files as they were when they were read', async () => {
  const { at, call, open, mesh } = newSession();
  await writeVolume(at('pair.hdr'), slab(100));
  writeFileSync(at('pair_labels.txt'), '3 255 0 0 1 1 1 "Putamen"\n');
  await writeVolume(at('t1.nii.gz'), ramp);
  await mesh('lh.white.gii', hemisphere('white', 'left', 5));
  const names = [['pair.hdr', 'pair.img', 'pair_labels.txt'], ['t1.nii.gz'], ['lh.white.gii']];
  const expected = names.map((own) => own.map(at).map(fileAt));
  const uploads = [{ name: 't1.nii.gz', bytes: readFileSync(at('t1.nii.gz')) }];
  await open([at('pair.hdr'), at('lh.white.gii')], { uploads });
  writeFileSync(at('pair.img'), 'changed since');
  for (const [n, files] of expected.entries()) {
    const [record] = (await call('provenance', { layer: n + 1 })).layers;
    expect(record.files.toSorted((a, b) => (a.name < b.name ? -1 : 1))).toEqual(files);
  }
  const table = await call('readSourceTable', { path: at('pair_labels.txt') });
  expect(table.files).toEqual([expected[0][2]]);
});

test('a layer of an older project names its file, which is not hashed now', async () => {
  const project = new Project(await emptyProject(scratch()));
  const read = () => project.read((db) => provenanceOf(db, 1, { paths: true })).layers[0];
  expect(read()).toMatchObject({ origin: 'unknown', files: [] });
  const update = `UPDATE layers SET description = json_set(description, '$.sourcePath', ?)`;
  project.write((db) => db.prepare(update).run(project.path));
  expect(read().files).toEqual([{ name: 'study.earbar', bytes: null, sha256: null }]);
  project.close();
});

test('a result is followed back to its inputs as they were, and cites its methods', async () => {
  const { paths, paint, operate, journal, told, folder } = await twoCurators();
  vi.stubEnv('EARBAR_AUTHOR', 'Kim');
  await paint(1, 0);
  await operate('labels.smooth', { radius: 2 });
  await journal('undo');
  await operate('labels.smooth', { radius: 1.5 });
  await paint(2, 0);
  const fused = await operate('labels.fuse', { threshold: 0.4 }, { atlases: [2] });
  await paint(2, 1);
  await paint(fused, 2, 'Erase labels');
  const { layers, methods, references } = await told(fused);
  expect(layers.map(({ id }) => id)).toEqual([fused, 1, 2]);
  expect(layers[1]).toMatchObject({
    path: paths[0],
    steps: [{ operation: 'labels.smooth', parameters: { radius: 1.5 }, author: 'Kim' }],
  });
  expect(layers[2].handEdits).toMatchObject([{ author: 'Kim', tool: 'Brush', edits: 1 }]);
  expect((await told(2)).layers[0].handEdits[0].edits).toBe(2);
  expect(methods).toMatch(
    /^“ann” was read from ann\.nii\.gz\. It was changed by Smooth \(radius 1\.5 mm; after Reveley et al\., 2017\)\..*using “ann” and “bo”; threshold 0\.4.*Balan et al\., 2024.*\(eraser\)/,
  );
  expect(methods).not.toContain(folder);
  expect(references.map((text) => text.split(' ')[0])).toEqual(['Balan', 'Reveley']);
});

test.each([
  ['Earbar', { verdict: 'good', reasons: [] }, ['Jung']],
  ['another program', null, []],
])('a layer carried by an alignment of %s names its template', async (_, assessment, cited) => {
  const { at, call, journal, open } = newSession();
  mkdirSync(at('tpl'));
  for (const name of ['scan', 'tpl/template']) await writeVolume(at(`${name}.nii`), ramp);
  await writeVolume(at('tpl/brainmask.nii'), slab(20_000));
  await open([at('scan.nii')]);
  const { template } = await call('addTemplate', { path: at('tpl'), voxelMm: 1 });
  const { outcome, warps } = knownResult(1, template.images[0].id);
  const carried = [template.companions[0].id];
  const made = await call('acceptResult', { outcome: { ...outcome, assessment }, warps, carried });
  const [{ id }] = made.layers;
  const kept = { kind: 'alignment', layer: 1, alignment: made.alignment.id, present: true };
  const inputsOf = { [id]: { layer: carried } };
  const provenance = { operation: 'align', parameters: {}, version: '1', inputsOf };
  await journal('commit', {
    edit: { title: 'Align', changes: [presence(id, true), kept], provenance },
  });
  const { layers, references } = await call('provenance', { layer: id });
  expect(layers.flatMap(({ files }) => files)).toEqual(
    ['scan.nii', 'tpl/template.nii', 'tpl/brainmask.nii'].map(at).map(fileAt),
  );
  expect(references.map((text) => text.split(' ')[0])).toEqual(cited);
});

test('frozen provenance outlasts the journal, goes on from there, and can leave out paths', async () => {
  const { paint, operate, told, state, call, at, folder } = await twoCurators();
  await paint(1, 0);
  const fused = await operate('labels.fuse', { threshold: 0.4 }, { atlases: [2] });
  await paint(fused, 1);
  const before = await told(fused);
  await call('nameProject', { path: at('study.earbar') });
  const { path } = state();
  await call('closeProject');
  const project = new Project(path);
  project.write((db) => {
    freezeProvenance(db);
    db.exec('DELETE FROM changes; DELETE FROM journal');
  });
  const read = (paths: boolean) => project.read((db) => provenanceOf(db, fused, { paths }));
  expect(read(true)).toEqual(before);
  project.commit(nextWrite(project), { title: 'Paint', changes: [stroke(fused, 2)] });
  expect(read(true).layers[0].handEdits).toMatchObject([{ tool: 'Brush', edits: 2 }]);
  expect(JSON.stringify(read(false))).not.toContain(folder);
  expect(read(true).methods).toContain(`The edits by hand were made in Earbar ${VERSION}.`);

  // As if the last stroke came from another Earbar, and the next from one that takes no note.
  const paintOn = (n: number) =>
    project.commit(nextWrite(project), { title: 'Paint', changes: [stroke(fused, n)] });
  const rewrite = (value: string) =>
    project.write((db) => db.exec(`UPDATE settings SET value = ${value} WHERE key = 'writers'`));
  paintOn(3);
  rewrite(`json_set(value, '$[#-1].version', '0.0.1', '$[#-1].last', value ->> '$[#-1].last' - 1)`);
  paintOn(4);
  const versions = read(true).layers[0].handEdits.map(({ version, edits }) => [version, edits]);
  expect(Object.fromEntries(versions)).toEqual({ [VERSION]: 2, '0.0.1': 1, '': 1 });
  expect(read(true).methods).not.toContain('by hand were made in');
  project.close();
});

test('hand edits are those on the undo stack, by author', async () => {
  const moves = fc.array(fc.constantFrom('Ann', 'Bo', 'undo', 'undo', 'redo'), { maxLength: 25 });
  const property = fc.asyncProperty(moves, async (all) => {
    const project = new Project(await emptyProject(scratch()));
    const [done, undone] = [[], []];
    for (const [n, move] of all.entries()) {
      const [from, to] = move === 'undo' ? [done, undone] : [undone, done];
      if (move === 'Ann' || move === 'Bo') {
        vi.stubEnv('EARBAR_AUTHOR', move);
        project.commit(nextWrite(project), { title: `Paint ${n % 2}`, changes: [stroke(1, n)] });
        done.push(move);
        undone.length = 0;
      } else if (from.length > 0) {
        project.step(move, nextWrite(project));
        to.push(from.pop());
      }
    }
    const [{ handEdits }] = project.read((db) => provenanceOf(db, 1, { paths: true })).layers;
    project.close();
    const authors = handEdits.flatMap(({ author, edits }) => Array(edits).fill(author));
    expect(authors.sort()).toEqual(done.sort());
  });
  await fc.assert(property, { numRuns: 12 });
});

test('every paper that an operation names has its full reference', () => {
  for (const { paper = '' } of OPERATIONS)
    expect(citationsIn(paper), paper).toHaveLength(paper.match(/\(\d{4}\)/g)?.length ?? 0);
});

test('a long row of operations is summed up, with the settings that never varied', () => {
  const steps = Array.from({ length: 41 }, (_, n) => {
    const [title, settings] = n % 2 ? ['Mirror', []] : ['Smooth', ['radius 1 mm', `labels ${n}`]];
    return { title, settings, citations: [], inputs: [], files: [], version: '2' };
  });
  const record = { id: 1, name: 'A', origin: 'blank', files: [], steps, handEdits: [] };
  expect(methodsOf([record]).methods).toContain(
    'changed by Smooth (radius 1 mm) 21 times and Mirror 20 times.',
  );
});

test.each(['project.merge', 'project.restore'])(
  '%s is worded without the name of its source',
  (operation) => {
    const step = { operation, title: 'From ana.earbar', parameters: { source: 'ana.earbar' } };
    const rest = { inputs: [], files: [], version: '', author: '', time: 0 };
    expect(JSON.stringify(wordStep({ ...step, ...rest }))).not.toContain('ana.earbar');
  },
);

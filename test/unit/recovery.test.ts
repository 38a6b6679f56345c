import { copyFileSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { readAlignments } from '../../main/project/alignments.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { readPacked } from '../../main/project/layers.ts';
import { readPlans } from '../../main/project/plans.ts';
import { Project } from '../../main/project/project.ts';
import { checkProject, recoverProject } from '../../main/recovery/checking.ts';
import { provenanceOf } from '../../main/provenance/provenance.ts';
import { earbar } from '../support/cli.ts';
import { alter, contentOf, overwrite, PAGE, pagesOf, stripedProject } from '../support/damage.ts';
import { newFolder, ROOT } from '../support/places.ts';
import { scratchCopy } from '../support/scratch.ts';
import { editBetween, GRID, nextWrite, storedIds } from '../support/projects.ts';
import { newSession } from '../support/sessions.ts';

const folder = newFolder();
const [SOUND, OLD] = [
  join(folder.path, 'sound.earbar'),
  join(ROOT, 'test/fixtures/format-3.earbar'),
];
let original: ReturnType<typeof contentOf>;

beforeAll(async () => {
  await stripedProject(SOUND);
  original = contentOf(SOUND);
});
afterAll(folder.remove);

/** Opens it as the app would, and recovers it. Neither may change a byte. */
async function recovered(path: string) {
  const [before, into] = [readFileSync(path), `${path}.new.earbar`];
  let reason: string | null;
  try {
    const project = new Project(path);
    reason = project.readOnly;
    if (reason) expect(() => project.saveView(project.view())).toThrow('project check');
    project.close();
  } catch (error) {
    reason = String(error);
  }
  const result = await recoverProject({ path, into });
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(reason).toMatch('project check');
  expect(result.flaws).not.toEqual([]);
  expect(checkProject({ path: into })).toEqual([]);
  return { ...result, into, told: result.lost.join('\n') };
}

/** Whatever differs from the original must have been named as lost. */
function expectHonest({ into, told, lostVoxels }: Awaited<ReturnType<typeof recovered>>) {
  const now = contentOf(into);
  const isNamed = (at: number) =>
    lostVoxels.some(({ min, max }) =>
      voxelOfOffset(GRID, at).every((i, axis) => i >= min[axis] && i <= max[axis]),
    );
  const [before, after] = [original, now].map(({ ids }) => Buffer.from(ids, 'latin1'));
  const unnamed = before.findIndex((id, at) => id !== after[at] && !isNamed(at));
  if (unnamed >= 0) expect(told).toMatch(/Perhaps more of .*voxels/);
  expect(after.findIndex((id, at) => id > 0 && id !== before[at])).toBe(-1);
  const words = { labels: 'names', image: '"t1"', remarks: 'remarks', versions: 'versions' };
  for (const [part, word] of Object.entries(words))
    if (JSON.stringify(now[part]) !== JSON.stringify(original[part])) expect(told).toMatch(word);
  if (now.journal.length < original.journal.length) expect(told).toMatch('history');
}

test('sound projects of every format pass', () => {
  const fixtures = readdirSync(join(ROOT, 'test/fixtures')).filter((name) => /earbar$/.test(name));
  for (const path of [
    SOUND,
    ...fixtures.map((name) => scratchCopy(join(ROOT, 'test/fixtures', name))),
  ])
    expect(checkProject({ path })).toEqual([]);
});

test('whichever page is overwritten, all that is not named as lost is recovered', async () => {
  const [grids] = pagesOf(SOUND, 'layers');
  for (let page = 1; page <= statSync(SOUND).size / PAGE; page++) {
    const path = scratchCopy(SOUND);
    overwrite(path, page, page % 2 && page);
    if (page === grids) await expect(recovered(path)).rejects.toThrow('Nothing can be recovered');
    // A page that is not in use holds nothing.
    else if (checkProject({ path }).length === 0) expect(contentOf(path)).toEqual(original);
    else expectHonest(await recovered(path));
  }
});

test.each([0.7, 0.85, 0.999])('a file cut off at %d of its length is recovered', async (share) => {
  const path = scratchCopy(SOUND);
  truncateSync(path, Math.floor(share * statSync(path).size));
  const result = await recovered(path);
  expect(result.flaws).toEqual([expect.stringContaining('cut off')]);
  expectHonest(result);
});

test.each([
  ['the list of tables', (path: string) => overwrite(path, 1, 7)],
  ['the root of the voxels', (path: string) => overwrite(path, pagesOf(path, 'chunks')[0])],
  ['the label names', (path: string) => overwrite(path, pagesOf(path, 'labels')[0], 3)],
  ['an edited cube', (path: string) => alter(path, 'DELETE FROM chunks WHERE chunk = 0')],
  ['its runs', (path: string) => alter(path, `UPDATE chunks SET runs = x'000502' WHERE chunk = 1`)],
  ['a colour', (path: string) => alter(path, `UPDATE labels SET colour = 'url(x)' WHERE id = 2`)],
  [
    'a trigger',
    (path: string) =>
      alter(path, 'CREATE TRIGGER t AFTER INSERT ON settings BEGIN DELETE FROM chunks; END'),
  ],
  ['a view', (path: string) => alter(path, 'CREATE VIEW v AS SELECT 1')],
  ['a column', (path: string) => alter(path, 'ALTER TABLE labels ADD COLUMN extra TEXT')],
])('after a change to %s, everything is recovered', async (_, spoil) => {
  const path = scratchCopy(SOUND);
  spoil(path);
  expect(contentOf((await recovered(path)).into)).toEqual(original);
});

test('a cube that was never edited is named, in voxels and in millimetres', async () => {
  const path = scratchCopy(SOUND);
  alter(path, `UPDATE chunks SET runs = x'ff' WHERE chunk = 7`);
  const result = await recovered(path);
  expect(result.lostVoxels).toEqual([{ layer: 1, min: [32, 32, 32], max: [39, 34, 32] }]);
  expect(result.lost).toEqual([
    'The voxels of "atlas" at x 12.5 to 19.5, y 32 to 34, z 32 to 32 mm.',
  ]);
  const project = new Project(result.into, 'read');
  expect(project.read((db) => provenanceOf(db, 1, { paths: false })).methods).toContain(
    'lost voxels',
  );
  project.close();
  expectHonest(result);
});

test('a broken history costs only the history', async () => {
  const path = scratchCopy(SOUND);
  alter(path, `UPDATE changes SET body = x'0102' WHERE revision = 4`);
  const { into, told } = await recovered(path);
  expect(contentOf(into)).toEqual({ ...original, versions: [], journal: [expect.anything()] });
  expect(told).toMatch(/history.*"Draft"/);
});

test('an old format is not migrated if damaged; its plan returns, and half a warp does not', async () => {
  const path = scratchCopy(OLD);
  alter(path, `UPDATE plans SET description = '{'`);
  alter(path, `DELETE FROM warps WHERE direction = 'inverse'`);
  const { into, told } = await recovered(path);
  const [project, old] = [new Project(into, 'read'), new Project(scratchCopy(OLD), 'read')];
  expect(project.read(readPlans)).toEqual(old.read(readPlans));
  expect([project.read(readAlignments), told]).toEqual([[], expect.stringMatching('warps')]);
  for (const each of [project, old]) each.close();
});

test('damage that shows later stops all writing, and the log is recovered but not folded', async () => {
  const path = scratchCopy(SOUND);
  // Too large to be checked in full as it opens.
  alter(path, `INSERT INTO extensions VALUES (2, 6, zeroblob(1100000))`);
  alter(path, `UPDATE blobs SET bytes = unhex(replace(hex(bytes), 'A', 'B'))`);
  const before = readFileSync(path);
  const looking = newSession();
  copyFileSync(path, looking.at('p.earbar'));
  const { id, view, readOnly } = await looking.open([looking.at('p.earbar')]);
  const calls = [
    looking.call('imageVoxels', { layer: 2, frame: 0 }),
    looking.call('saveView', { project: id, view }),
  ];
  for (const { reason } of await Promise.allSettled(calls))
    expect(String(reason)).toMatch('layer 2');
  expect([readOnly, looking.state().readOnly]).toEqual([null, expect.stringMatching('layer 2')]);
  await looking.call('closeProject');
  expect(readFileSync(looking.at('p.earbar')).equals(before)).toBe(true);

  const project = new Project(path);
  const ids = storedIds(project);
  project.commit(nextWrite(project), editBetween(ids, ids.slice().fill(2, 9000, 9500)));
  const edited = readFileSync(path);
  expect(() => project.read((db) => unpackLayer(readPacked(db, 2)))).toThrow('project check');
  expect(() => project.step('undo', nextWrite(project))).toThrow('project check');
  project.close();
  const { lost } = await recoverProject({ path, into: `${path}.earbar` });
  expect(readFileSync(path).equals(edited)).toBe(true);
  expect(
    contentOf(`${path}.earbar`).ids === Buffer.from(ids.fill(2, 9000, 9500)).toString('latin1'),
  ).toBe(true);
  expect(lost).toEqual(['The data of "t1".']);
});

test('"project check" ends with 2 for a damaged project', () => {
  const path = scratchCopy(SOUND);
  alter(path, `UPDATE remarks SET event = '[]'`);
  const { status, stdout } = earbar('project', 'check', path, '-o', `${path}.earbar`, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    2,
    { sound: false, flaws: [expect.stringMatching('remark')], lost: ['Of remarks, 1 record.'] },
  ]);
});

test('a project that is opened read-only takes no lock, and leaves no trace', async () => {
  const { open, at, folder: place, commit } = newSession();
  copyFileSync(SOUND, at('p.earbar'));
  expect((await open([at('p.earbar')], { readOnly: true })).readOnly).toMatch('read-only');
  await expect(commit([{ kind: 'presence', layer: 2, present: false }])).rejects.toThrow(
    'read-only',
  );
  expect(readdirSync(place).filter((name) => name.startsWith('p.'))).toEqual(['p.earbar']);
  const editor = new Project(at('p.earbar'));
  expect(editor.readOnly).toBeNull();
  editor.close();
  expect(readFileSync(at('p.earbar')).equals(readFileSync(SOUND))).toBe(true);
});

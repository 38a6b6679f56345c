import { readFileSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { censusOf } from '../../core/labels/census.ts';
import { newLabel } from '../../core/labels/table.ts';
import { MOST_REPLY_BYTES, readReply, writeReply } from '../../core/review/reply.ts';
import { standingOf } from '../../core/review/statuses.ts';
import { itemFor, trajectoryMark } from '../../core/review/subjects.ts';
import { threadsOf } from '../../core/review/threads.ts';
import { projectIdentity } from '../../main/project/identity.ts';
import { Project } from '../../main/project/project.ts';
import { contentsOf } from '../../main/review/contents.ts';
import { reviewStatus } from '../../main/review/status.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { phantomPlan, trajectoryTo } from '../support/plans.ts';
import { editBetween, emptyProject, VOXELS } from '../support/projects.ts';
import { said, structureOf } from '../support/remarks.ts';
import { newSession } from '../support/sessions.ts';

const PUTAMEN = structureOf(1, 1);

describe('statuses', () => {
  const grid = { dims: [3, 2, 2], affine: IDENTITY };
  const labels = [newLabel(1), newLabel(2, { parent: 1, level: 2 }), newLabel(3)];
  const layer = { id: 1, name: 'atlas', table: { levels: 2, labels } };
  const groupIn = (ids: number[]) =>
    itemFor(
      { layers: [layer], plans: [], censusOf: () => censusOf(grid, Uint8Array.from(ids)) },
      PUTAMEN,
    );

  test("an approval lapses just when the voxels of a structure with its parts' differ", async () => {
    const voxels = fc.array(fc.nat(3), { minLength: 12, maxLength: 12 });
    const strokes = fc.array(fc.tuple(fc.nat(11), fc.nat(3)), { maxLength: 3 });
    const inside = (ids: number[]) => ids.map((id) => id === 1 || id === 2);
    await fc.assert(
      fc.asyncProperty(voxels, strokes, async (before, painted) => {
        const after = painted.reduce((ids, [at, id]) => ids.with(at, id), before);
        const approval = said.status('a', PUTAMEN, 'approved', { mark: groupIn(before).mark() });
        expect(standingOf([approval], groupIn(after)).state).toBe(
          isDeepStrictEqual(inside(before), inside(after)) ? 'approved' : 'lapsed',
        );
      }),
      { numRuns: 300 },
    );
  });

  test('a status outranks what its author saw, and an unseen request for changes stays', () => {
    const stateOf = (...events) => {
      const states = [events, events.toReversed()].map((all) => standingOf(all, groupIn([])).state);
      expect(states[0]).toBe(states[1]);
      return states[0];
    };
    const ready = said.status('a', PUTAMEN, 'ready', { time: 900 });
    const asked = said.status('b', PUTAMEN, 'changes asked', { time: 5, replaces: ['a'] });
    const drafted = said.status('c', PUTAMEN, 'draft', { time: 6, replaces: ['a'] });
    const again = said.status('d', PUTAMEN, 'ready', { time: 7, replaces: ['a'] });
    expect(stateOf(ready, drafted)).toBe('draft');
    expect(stateOf(ready, drafted, again)).toBe('ready');
    expect(stateOf(ready, asked, drafted)).toBe('changes asked');
    expect(stateOf(ready, asked, { ...drafted, replaces: ['a', 'b'] })).toBe('draft');
  });

  test("a trajectory's mark follows its line and readings, and nothing else", () => {
    const plan = phantomPlan();
    const [own] = plan.trajectories;
    const lapses = (inPlan: object, inOwn = {}) =>
      trajectoryMark({ ...plan, ...inPlan }, { ...own, ...inOwn }) !== trajectoryMark(plan, own);
    const fiducial = { name: 'F', atMm: [0, 0, 40], reading: null };
    const editsOfIt = [
      lapses({}, { targetMm: own.targetMm.with(0, -own.targetMm[0]) }),
      lapses({}, { approach: { tiltDeg: 0.01, swivelDeg: 0 } }),
      lapses({}, { probe: { ...own.probe, diameterMm: 1 } }),
      lapses({ landmarks: { ...plan.landmarks, leftEar: [-30, 1, 0] } }),
      lapses({ arm: { ...plan.arm, ml: { ...plan.arm.ml, sense: -1 } } }),
      lapses({ skull: { ...plan.skull, outer: 99 } }),
      lapses({ fiducials: [{ ...fiducial, reading: { ap: 1, ml: 2, dv: 3 } }] }),
      lapses({ chambers: [{ trajectory: own.id, profile: {}, turnDeg: 0, structure: null }] }),
    ];
    expect(editsOfIt).not.toContain(false);
    const otherEdits = [
      lapses({ name: 'Other', version: 9, frame: 'ac' }, { name: 'B', notes: 'Slowly' }),
      lapses({ trajectories: [own, trajectoryTo([1, 2, 3], { id: 't2' })], fiducials: [fiducial] }),
      lapses({ landmarks: Object.fromEntries(Object.entries(plan.landmarks).reverse()) }),
      lapses({ arm: { ...plan.arm, checked: true } }),
    ];
    expect(otherEdits).not.toContain(true);
  });
});

test('a thread is resolved until it is reopened, or an answer arrives', () => {
  const isOpen = (...events) => !threadsOf([said.thread('t', 'Why?'), ...events])[0].resolved;
  const [answer, done] = [said.answer('a', 't'), said.resolution('r', 't', true)];
  const reopened = said.resolution('o', 't', false, { time: 1, replaces: ['r'] });
  expect([isOpen(), isOpen(answer, done), isOpen(done, reopened)]).toEqual([true, false, true]);
  expect(isOpen(done, answer)).toBe(true);
  expect(isOpen(done, answer, said.resolution('s', 't', true, { replaces: ['r'] }))).toBe(false);
});

describe('a reply', () => {
  const TEXT = '<b>Größer</b>\n=SUM(A1)\x1b[2J';
  const events = [said.thread('t', TEXT)];
  const reply = { identity: 'abc', project: 'Study', revision: 3, events };
  const json = writeReply(reply);

  test('is read as it was written, also after an editor has saved it', () => {
    const spread = JSON.stringify(JSON.parse(json), null, 2).replaceAll('\n', '\r\n');
    for (const bytes of [Buffer.from(json), Buffer.from(`\ufeff${spread}`, 'utf16le')])
      expect(readReply(bytes)).toEqual(reply);
  });

  test.each([
    ['', 'empty'],
    ['<!doctype html>"earbarReply"', 'not a reply'],
    [json.slice(0, -30), 'cut off'],
    [json.replace(':1,', ':2,'), 'reply format 2'],
    [json.replace('Größer', 'x'.repeat(4000)), 'events.0.text'],
    [json.replace('"zoom":1', '"zoom":0'), 'events.0.place.zoom'],
    [json.replace('1700000000000', '9e15'), 'events.0.time'],
  ])('is refused with its flaw named (%#)', (text, flaw) => {
    expect(() => readReply(Buffer.from(text))).toThrow(flaw);
  });

  async function reviewed() {
    const app = newSession();
    const path = await emptyProject(app.folder);
    await app.open([path]);
    const read = (query) => {
      const project = new Project(path, 'read');
      try {
        return project.read(query);
      } finally {
        project.close();
      }
    };
    const blank = new Uint32Array(VOXELS);
    const painted = blank.slice().fill(1, 100, 140);
    await app.commit(editBetween(blank, painted).changes);
    const mark = read((db) => itemFor(contentsOf(db), PUTAMEN).mark());
    const own = {
      ...{ identity: read(projectIdentity), project: 'study' },
      revision: app.state().history.revision,
      events: [...events, said.status('s', PUTAMEN, 'approved', { mark })],
    };
    const file = app.at('zoe.earbar-reply');
    writeFileSync(file, writeReply(own));
    const take = (from = { path: file }) =>
      app.call('importReply', { project: app.state().id, file: from });
    const edit = () => app.commit(editBetween(painted, painted.slice().fill(0, 100, 101)).changes);
    return { ...app, path, file, own, read, take, edit };
  }

  test('is imported once, outside undo, and its approval follows edits and undos', async () => {
    const { take, call, state, edit, journal, read, own } = await reviewed();
    const { history } = state();
    expect(await take()).toMatchObject({ added: 2, older: false, warnings: [] });
    expect(await take()).toMatchObject({ added: 0, known: 2 });
    expect(state().history).toEqual(history);
    const status = () => read(reviewStatus).statuses[0].status;
    expect(status()).toBe('approved');
    await edit();
    expect(status()).toBe('lapsed');
    await journal('undo');
    expect(status()).toBe('approved');

    vi.stubEnv('EARBAR_AUTHOR', 'Student');
    const [forged, answer] = [
      said.thread('t', 'Other words'),
      said.answer('a', 't', { author: '' }),
    ];
    await call('addRemarks', { project: state().id, events: [forged, answer] });
    expect(await call('remarks')).toEqual([...own.events, { ...answer, author: 'Student' }]);
  });

  test('to another project, or too large, adds nothing, and one about what is gone says so', async () => {
    const { take, call, own } = await reviewed();
    const dropped = (fields) =>
      take({ name: 'a', bytes: Buffer.from(writeReply({ ...own, ...fields })) });
    await expect(dropped({ identity: 'abc' })).rejects.toThrow(
      'a: It is a reply to another project',
    );
    await expect(dropped({ more: ' '.repeat(MOST_REPLY_BYTES) })).rejects.toThrow(
      'larger than 10 MB',
    );
    expect(await call('remarks')).toEqual([]);
    const strays = [said.answer('a', 'lost'), said.status('s', structureOf(1, 9), 'ready')];
    expect(await dropped({ events: strays })).toMatchObject({ added: 2, unplaced: 2 });
  });

  test('to an older version says so on the command line, and its approval has lapsed', async () => {
    const { path, file, edit, call } = await reviewed();
    await edit();
    await call('closeProject');
    const { stdout, stderr } = earbar('review', 'import', path, file);
    expect(stdout).toContain('Added 2 remarks by Zoë.');
    expect(stderr).toMatch(/older version.*\n.*lapsed: Putamen/);
    expect(earbarJson('review', 'import', path, file)).toMatchObject({
      added: 0,
      lapsed: ['Putamen'],
    });
    const before = readFileSync(path);
    expect(earbarJson('review', 'status', path)).toMatchObject({
      counts: { approved: 0, lapsed: 1 },
      threads: [{ open: true, atMm: [-10, 6, 8], comments: [{ author: 'Zoë', text: TEXT }] }],
    });
    expect(earbar('review', 'status', path).stdout).toContain('Zoë: <b>Größer</b> =SUM(A1) [2J');
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { messageOf } from '../../core/problem.ts';
import { newVolume } from '../../core/volume.ts';
import { runBatch } from '../../main/batch/animals/batch.ts';
import { cohortOf } from '../../main/batch/animals/cohort.ts';
import { byUrgency, groupTable, membersOf } from '../../main/batch/animals/group.ts';
import { indexPage } from '../../main/batch/animals/index-page.ts';
import { KINDS } from '../../main/batch/animals/kinds.ts';
import { prefixOf } from '../../main/batch/animals/scan.ts';
import { JOBS, performTask } from '../../main/batch/performing.ts';
import { recordIn } from '../../main/batch/records.ts';
import { runTasks } from '../../main/batch/running.ts';
import type { Executor } from '../../main/batch/task.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { context } from '../support/animals.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

function put(path: string, text: string | Uint8Array = '') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

/** Like one on another computer, it has a task only as JSON. */
const byJson: Executor = {
  async run(tasks, { onEnd }) {
    for (const task of tasks)
      onEnd(
        task,
        await performTask(JSON.parse(JSON.stringify(task)), context).then(
          () => undefined,
          messageOf,
        ),
      );
  },
};

describe('tasks', () => {
  function bench() {
    const folder = scratch();
    let onWritten = async () => {};
    JOBS.note = async ({ path, text }) => {
      if (!text) throw new Error('It has no text.');
      put(path, text);
      await onWritten();
      return { written: [path], value: text };
    };
    onTestFinished(() => void delete JOBS.note);
    const task = (name: string, text: string) => {
      const input = { path: join(folder, name), text };
      return { name, job: 'note', input, key: text, record: recordIn(folder, name) };
    };
    const run = async (...tasks: ReturnType<typeof task>[]) =>
      (await runTasks(tasks, byJson)).map(({ status }) => status);
    return { folder, task, run, whenWritten: (then: typeof onWritten) => (onWritten = then) };
  }

  test('one fails alone, and only what is missing or has another key runs again', async () => {
    const { folder, task, run } = bench();
    expect(await run(task('a', 'x'), task('b', ''), task('c', 'x'))).toEqual([
      'done',
      'failed',
      'done',
    ]);
    rmSync(join(folder, 'c'));
    expect(await run(task('a', 'x'), task('b', 'x'), task('c', 'x'))).toEqual([
      'skipped',
      'done',
      'done',
    ]);
    expect(await run(task('a', 'y'), task('b', ''))).toEqual(['done', 'failed']);
    expect(existsSync(join(folder, 'b'))).toBe(false);
  });

  test('one that is killed after writing is done under neither key', async () => {
    for (const text of ['old', 'new']) {
      const { folder, task, run, whenWritten } = bench();
      await run(task('a', 'old'));
      await new Promise<void>((killed) => {
        whenWritten(() => new Promise(() => killed()));
        void run(task('a', 'new'));
      });
      whenWritten(async () => {});
      expect(await run(task('a', text))).toEqual(['done']);
      expect(readFileSync(join(folder, 'a'), 'utf8')).toBe(text);
    }
  });

  test('neither a corrected result nor a file outside the folder is lost', async () => {
    const { folder, task, run } = bench();
    await run(task('a', 'x'));
    put(join(folder, 'a'), 'corrected');
    expect([await run(task('a', 'x')), await run(task('a', 'y'))]).toEqual([
      ['skipped'],
      ['failed'],
    ]);
    expect(readFileSync(join(folder, 'a'), 'utf8')).toBe('corrected');
    const outside = put(join(scratch(), 'kept'));
    put(
      recordIn(folder, 'b'),
      JSON.stringify({ key: 'x', files: [{ path: `../${basename(dirname(outside))}/kept` }] }),
    );
    expect([await run(task('b', 'y')), existsSync(outside)]).toEqual([['done'], true]);
  });
});

describe('a cohort', () => {
  const seeking = { suffix: 'T1w', partner: 't2', inputs: ['t2', 'mask'] };
  const listing = async (...paths: string[]) => {
    const { scans, warnings } = await cohortOf(ANY_FILE, paths, seeking);
    const rows = scans.map(({ entities, inputs, covariates }) => [
      prefixOf(entities),
      inputs.t2 && basename(inputs.t2[0]),
      covariates,
    ]);
    return { rows, warnings: warnings.join('\n') };
  };

  test("comes from a BIDS folder, with each run's own T2", async () => {
    const root = scratch();
    for (const name of ['run-1_T1w', 'run-2_T1w', 'run-1_T2w', 'run-2_T2w', 'run-3_part-phase_T1w'])
      put(join(root, `sub-01/ses-a/anat/sub-01_ses-a_${name}.nii.gz`));
    put(join(root, 'sub-01/ses-b/anat/sub-01_ses-b_T1w.nii'));
    put(join(root, 'sub-02/func/sub-02_task-rest_bold.nii.gz'));
    put(join(root, 'derivatives/x/sub-03/anat/sub-03_T1w.nii.gz'));
    put(join(root, 'participants.tsv'), '\ufeffparticipant_id\tage\tsex\r\nsub-01\t5.5\tn/a\r\n');
    const { rows, warnings } = await listing(root);
    const covariates = { age: '5.5', sex: '' };
    expect(rows).toEqual([
      ['sub-01_ses-a_run-1', 'sub-01_ses-a_run-1_T2w.nii.gz', covariates],
      ['sub-01_ses-a_run-2', 'sub-01_ses-a_run-2_T2w.nii.gz', covariates],
      ['sub-01_ses-b', undefined, covariates],
    ]);
    expect(warnings).toMatch(/no T1w of sub-02[^]*no T2w for sub-01_ses-b/);
  });

  test('comes from lists, and no two scans get one name', async () => {
    const root = scratch();
    const list = put(
      join(root, 'all.txt'),
      '# mine\r\nAda/T1.nii\r\n\r\nBo b/T1.nii\r\nm_1.nii\r\nM-1.nii\r\nm_1.nii\r\n',
    );
    const plain = await listing(list);
    expect(plain.rows.map(([name]) => name)).toEqual(['sub-Ada', 'sub-Bob', 'sub-m1', 'sub-M1n2']);
    expect(plain.warnings).toMatch(/given twice/);
    const table = put(
      join(root, 'all.csv'),
      'Animal;T1;T2w;Weight\nsub-Zoë;a.nii;b.nii;7,5\nZoe;c.nii;;8\n',
    );
    expect((await listing(table)).rows).toEqual([
      ['sub-Zoe', 'b.nii', { Weight: '7,5' }],
      ['sub-Zoe_run-2', undefined, { Weight: '8' }],
    ]);
  });

  test('is shown with failures and then outliers first, and its text stays text', () => {
    const sizes = [90, 96, 40, 84, 0, 100];
    const scans = sizes.map((_, n) => ({
      path: '',
      entities: { sub: `${n}` },
      inputs: {},
      covariates: { note: '=1+1' },
    }));
    const outcomes = sizes.map((ml) => ({
      ...{
        status: ml ? 'done' : 'failed',
        files: [],
        changed: [],
        failure: ml ? undefined : '<img src=x>',
      },
      value: ml ? { verdict: 'good', measures: { brainMm3: 1000 * ml } } : undefined,
    }));
    const members = membersOf(scans, outcomes, KINDS.segment);
    const [first, second, third] = byUrgency(members);
    expect([first.name, second.name, second.verdict, third.verdict]).toEqual([
      'sub-4',
      'sub-2',
      'outlier',
      'good',
    ]);
    // The median is 90 ml, and the median deviation from it 6.
    expect(second.outlierScore).toBeCloseTo(50 / (1.4826 * 6));
    expect(indexPage(members, KINDS.segment, 'T', [])).toMatch(
      /sub-4[^]*&lt;img src=x[^]*sub-2[^]*sub-5/,
    );
    expect(groupTable(members, KINDS.segment)).toContain(",'=1+1");
  });
});

describe('align on many scans', () => {
  /** A ball with lumps that tell its pose. */
  async function writeBrain(path: string, voxelMm: number, asMask = false) {
    const grid = {
      dims: [32, 32, 32],
      affine: scaleAndShift([voxelMm, voxelMm, voxelMm], [-30, -30, -30]),
    };
    const data = new Float32Array(32 ** 3).map((_, at) => {
      const [x, y, z] = voxelOfOffset(grid, at).map((index) => index - 15.5);
      if (Math.hypot(x / 11, y / 14, z / 9) > 1) return 0;
      return asMask
        ? 1
        : 100 + 30 * Math.sin(0.6 * x + 0.03 * y * y) + 30 * Math.cos(0.7 * z + 0.4 * y);
    });
    await writeVolume(path, newVolume(grid, data));
  }

  test('gives derivatives, fails one scan alone, and goes by content when run again', async () => {
    const root = scratch();
    const at = (name: string) => join(root, name);
    await writeBrain(at('T/template.nii'), 2);
    await writeBrain(at('T/brainmask.nii'), 2, true);
    await writeBrain(at('raw/sub-a/anat/sub-a_T1w.nii'), 2.2);
    put(at('raw/sub-b/anat/sub-b_T1w.nii'), 'cut off');
    const align = (raw: string, out = 'out') => [
      'align',
      at(raw),
      '--template',
      at('T'),
      '--type',
      'affine',
      '--shift=0,0,0',
      '-o',
      at(out),
    ];
    const { status, stdout, stderr } = earbar(...align('raw'), '--json');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/1 of 2 scans failed: sub-b/)]);
    const [failed, done] = JSON.parse(stdout).scans;
    expect([failed.name, failed.verdict, done.status]).toEqual(['sub-b', 'failed', 'done']);
    expect(done.measures.brainMm3 / ((4 / 3) * Math.PI * 11 * 14 * 9 * 2.2 ** 3)).toBeCloseTo(1, 1);
    expect(readdirSync(at('out/sub-a/anat')).filter((name) => !name.endsWith('.json'))).toEqual(
      ['desc-brain_T1w.nii.gz', 'desc-brain_mask.nii.gz', 'earbar', 'space-T_T1w.nii.gz'].map(
        (end) => `sub-a_${end}`,
      ),
    );
    expect(existsSync(at(`out/${done.page}`))).toBe(true);
    expect(readFileSync(at('out/group_regions.csv'), 'utf8')).toMatch(/\nsub-a,sub-a,,brainmask,/);

    renameSync(at('raw'), at('moved'));
    await writeBrain(at('moved/sub-b/anat/sub-b_T1w.nii'), 2);
    expect(earbarJson(...align('moved')).scans.map((scan) => scan.status)).toEqual([
      'skipped',
      'done',
    ]);
    expect(earbar(...align('moved', 'moved')).stderr).toMatch(/It holds a BIDS data set/);
    expect(earbar(...align('moved'), '--moving-mask', at('T/brainmask.nii')).stderr).toMatch(
      /only one of the scans/,
    );

    const list = put(at('T/list.txt'), at('moved/sub-a/anat/sub-a_T1w.nii'));
    const run = {
      operation: 'align',
      parameters: {},
      tables: [],
      allLevels: false,
      outputs: { out: at('T/out') },
    };
    const scope = { roots: [at('T')], uploads: [] };
    const served = await runBatch(
      { ...run, scope, inputs: { scan: list, template: at('T') } },
      byJson,
    );
    expect(served.report.warnings.join()).toMatch(/outside the folders that are served/);
  }, 60_000);
});

import { shallowRef, watch } from 'vue';
import { CANCELLED } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import type { Setup } from '../../core/project/alignment.ts';
import { call } from '../api/call.ts';
import { cancelJob, jobs, runJob } from '../api/jobs.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { requireStored } from '../project/exporting.ts';
import { view } from '../project/state.ts';
import { currentSetup, draft, hasPair } from './draft.ts';
import { addResult, following, pairing, ranked, show, shown, stage } from './results.ts';

export interface Attempt {
  title: string;
  settings: Setup['settings'];
}

export const running = shallowRef<{ job: string; title: string; level: string } | null>(null);

/** A cancel may come before a job starts or just as it ends, and must still stop those to come. */
let cancelled = false;

export function cancelRun(): void {
  cancelled = true;
  if (running.value) void cancelJob(running.value.job);
}

watch([pairing, hasPair], cancelRun);

let [fetches, shownFetch] = [0, 0];

// Only the newest level is fetched, so a slow link skips levels and never falls behind.
watch(
  () => running.value && jobs.get(running.value.job)?.stages,
  async (count) => {
    const [job, asked] = [running.value?.job, ++fetches];
    const latest = count && job ? await call('jobStage', { job }) : null;
    if (!latest || asked < shownFetch || !running.value || running.value.job !== job) return;
    shownFetch = asked;
    running.value = { ...running.value, level: latest.title };
    if (following.value) stage.value = latest;
  },
);

const STARTS = { search: '', pose: ', from a pose', landmarks: ', from landmarks' };

function checkedSetup(): Setup {
  const setup = currentSetup();
  if (setup.startFrom === 'landmarks' && setup.landmarks.length === 0) {
    throw new Problem('There are no landmarks to start from.', 'Place some, or start unaided.');
  }
  if (setup.channels.length < draft.value.channels.length) {
    throw new Problem(
      'A channel lacks an image.',
      'Under More, choose both or remove the channel.',
    );
  }
  return setup;
}

/** Runs them one after another, and then shows the best of them. */
export async function runAttempts(attempts: readonly Attempt[]): Promise<void> {
  if (running.value) return;
  const [setup, before, made] = [checkedSetup(), pairing.value, new Set()];
  running.value = { job: '', title: '', level: '' };
  [following.value, cancelled] = [true, false];
  try {
    await requireStored();
    for (const [n, { title, settings }] of attempts.entries()) {
      if (cancelled) throw new Problem(CANCELLED);
      const trial = await runJob('Aligning', (job) => {
        const place = attempts.length > 1 ? ` (${n + 1} of ${attempts.length})` : '';
        running.value = { job, title: title + place, level: 'Finding the pose' };
        const whole = title + STARTS[setup.startFrom];
        return call('register', { job, title: whole, setup: { ...setup, settings } });
      });
      if (pairing.value !== before) throw new Problem(CANCELLED);
      const result = addResult(trial);
      made.add(result);
      if (following.value) [shown.value, stage.value] = [result, null];
    }
    if (view.value.workspace !== 'Align')
      notify('info', 'The alignment is ready to inspect in Align.');
  } finally {
    running.value = null;
    if (following.value)
      show(ranked.value.find(({ result }) => made.has(result))?.result ?? shown.value);
  }
}

export function runDraft(): Promise<void> {
  // A value that is still being typed belongs to this run.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  const { settings } = currentSetup();
  const { type, metric, ...lengths } = settings;
  const details = Object.entries(lengths).map(([name, mm]) => `${name} ${mm} mm`);
  const parts = [
    type[0].toUpperCase() + type.slice(1),
    metric === 'auto' ? [] : metric.toUpperCase(),
  ];
  return runAttempts([{ title: [...parts.flat(), ...details].join(', '), settings }]);
}

export async function addForeignResults(purpose: 'result' | 'resultFolder'): Promise<void> {
  const paths = await choosePaths(purpose);
  const [setup, before] = [currentSetup(), pairing.value];
  await requireStored();
  for (const path of paths) {
    const { warnings, ...trial } = await runJob('Measuring', (job) =>
      call('readResult', { job, path, setup }),
    );
    if (pairing.value !== before) return;
    if (warnings.length > 0) notify('warning', `${trial.outcome.title}: ${warnings.join(' ')}`);
    show(addResult(trial));
  }
}

import { computed, nextTick, ref } from 'vue';
import type { Place, Subject } from '../../../core/review/remark.ts';
import { OPEN_STATES } from '../../../core/review/statuses.ts';
import type { Thread } from '../../../core/review/threads.ts';
import { plain } from '../../api/call.ts';
import { notify } from '../../common/notices.ts';
import { activate, jumpTo } from '../../curate/labels.ts';
import { choose } from '../../plan/aiming.ts';
import { storedTrajectory } from '../../plan/state.ts';
import { activeLabel, layers, selectedLayer, selectLayer } from '../../project/state.ts';
import { view, viewOf } from '../../project/state.ts';
import { cursorMm, maximised, moveCursor } from '../../viewer/navigation.ts';
import { orbit } from '../../viewer/orbit.ts';
import { tabs } from '../tabs.ts';
import { drafts } from './drafts.ts';
import { chosen, entries, entryFor, onTrajectory, threads, type Entry } from './state.ts';

/** Which of its two lists the Remarks tab shows. */
export const listing = ref<'Threads' | 'Statuses'>('Threads');

export const placeNow = computed((): Place => {
  const { centreMm, zoom } = view.value;
  const [alone, layer] = [maximised.value, selectedLayer.value?.id ?? null];
  return plain({ cursorMm: cursorMm.value, centreMm, zoom, alone, layer, orbit });
});

function showLayer(id: number | null): void {
  const layer = layers.value.find((each) => each.id === id);
  if (!layer) return;
  selectLayer(layer);
  viewOf(layer).visible = true;
}

function focusOn(remarked: Subject | null): void {
  const subject = entryFor(remarked)?.subject;
  if (!subject) return;
  if (subject.kind === 'structure') {
    showLayer(subject.layer);
    activate(subject.label);
  } else Object.assign(view.value.plan, { plan: subject.plan, trajectory: subject.trajectory });
  onTrajectory.value = subject.kind === 'trajectory';
}

function returnTo({ place, subject }: { place: Place; subject: Subject | null }): void {
  const { centreMm, zoom, alone, layer, ...rest } = plain(place);
  showLayer(layer);
  focusOn(subject);
  moveCursor(rest.cursorMm);
  Object.assign(view.value, { centreMm, zoom });
  Object.assign(orbit, rest.orbit);
  maximised.value = alone;
}

/** The thread or the entry that the keys go on from. */
let visited = '';

export function visitThread({ start }: Thread): void {
  [visited, chosen.value, tabs.controls] = [start.id, { id: start.id }, 'Status'];
  returnTo(start);
}

export function visitEntry({ key, subject }: Entry): void {
  [visited, chosen.value, tabs.controls] = [key, null, 'Status'];
  focusOn(subject);
  if (onTrajectory.value && storedTrajectory.value) choose(storedTrajectory.value);
  else if (activeLabel.value) jumpTo(activeLabel.value);
}

/** Text that was left unposted comes back, with its place. */
export async function writeThread(): Promise<void> {
  if (chosen.value !== 'new' && drafts.value.thread) returnTo(drafts.value.thread);
  [chosen.value, tabs.controls] = ['new', 'Status'];
  await nextTick();
  document.getElementById('comment')?.focus();
}

/** Goes round the open threads, then what is ready, has changes asked or has lapsed. */
export function stepOpen(step: 1 | -1): void {
  const all = [...threads.value, ...entries.value];
  if (step < 0) all.reverse();
  const at = all.findIndex((each) => ('start' in each ? each.start.id : each.key) === visited);
  const next = [...all.slice(at + 1), ...all.slice(0, at + 1)].find((each) =>
    'start' in each ? !each.resolved : OPEN_STATES.includes(each.state),
  );
  if (!next) return notify('info', 'Nothing is open.');
  [tabs.contents, listing.value] = ['Remarks', 'start' in next ? 'Threads' : 'Statuses'];
  if ('start' in next) visitThread(next);
  else visitEntry(next);
}

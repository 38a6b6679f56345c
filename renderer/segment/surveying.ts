import { computed, ref, shallowRef, watch } from 'vue';
import type { Survey } from '../../core/api/segmenting.ts';
import { innerPointMm } from '../../core/mesh/inner-point.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { MEASURE_FIELDS, type RegionMeasures } from '../../core/segmenting/regions.ts';
import type { Made } from '../../core/segmenting/stages.ts';
import { call, plain } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { exportTable } from '../common/tables.ts';
import { closeMeasurement, measurement } from '../curate/tabulating.ts';
import { handsOff } from '../project/edits.ts';
import { acceptNotice, exportTo, requireStored } from '../project/exporting.ts';
import { project, viewOf } from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { goTo } from '../viewer/navigation.ts';
import QcDialog from './QcDialog.vue';
import { showResult } from './showing.ts';
import { alignment, due, markOf, results, scan, setup } from './state.ts';

export const MEASURING = 'Measuring regions';

export const survey = shallowRef<(Survey & { basis: string }) | null>(null);
/** The regions are shown below the slices. */
export const showRegions = ref(false);

export const atlases = computed(() =>
  results.value.filter((each): each is Made<LabelLayer> => each.segment.stage === 'atlases'),
);
/** Figures of layers that no longer follow from each other would mislead. */
export const canSurvey = computed(
  () => results.value.length > 0 && due.value.every((stage) => stage === 'surfaces'),
);
const basis = computed(() =>
  JSON.stringify([
    results.value.map((layer) => [layer.id, markOf(layer)]),
    atlases.value.map(({ table }) => table),
  ]),
);
export const isStale = computed(() => !canSurvey.value || survey.value?.basis !== basis.value);

watch([() => project.value?.id, () => scan.value?.id, () => results.value.length > 0], () => {
  [survey.value, showRegions.value] = [null, false];
});
watch(measurement, (other) => other && (showRegions.value = false));

/** Null if another scan has been chosen meanwhile. */
async function current(): Promise<Survey | null> {
  await handsOff();
  await requireStored();
  if (!isStale.value) return survey.value;
  const [asked, opened] = [basis.value, project.value?.id];
  const request = { setup: plain(setup.value), alignment: alignment.value?.id ?? 0 };
  const made = await runJob(MEASURING, (job) => call('surveySegmentation', { job, ...request }));
  if (project.value?.id !== opened || scan.value?.id !== request.setup.scan) return null;
  survey.value = { ...made, basis: asked };
  return made;
}

export async function openRegions(): Promise<void> {
  if (!(await current())) return;
  closeMeasurement();
  showRegions.value = true;
}

/** Every atlas, level and side, under the headings of the command's regions.csv. */
export async function exportRegions(): Promise<void> {
  for (const layer of atlases.value) if (!(await acceptNotice(layer))) return;
  const values = (await current())?.regions.map((row) => MEASURE_FIELDS.map((name) => row[name]));
  if (values)
    await exportTable(`${scan.value?.name} regions`, { columns: MEASURE_FIELDS, rows: [], values });
}

export async function openQcPage(): Promise<void> {
  const html = (await current())?.html;
  if (!html || !(await showDialog<boolean>(QcDialog, { html }))) return;
  const stem = stemOf(fileNameFor(`${scan.value?.name}_qc`.replaceAll(' ', '_')));
  await exportTo('qc', [stem, '.html'], ({ path, replace }) =>
    call('exportQcPage', { html, path, replace }),
  );
}

/** The side is the animal's, which need not be the header's. */
export function goToRegion({ atlas, id, level, side }: RegionMeasures): void {
  const layer = atlases.value.find(({ segment }) => segment.result === atlas);
  const all = layer && labelIds.get(layer.id);
  if (!layer || !all || !survey.value) return;
  const [sides, ids] = [idsFromChunks(layer.grid, survey.value.sides), all.slice()];
  const wanted = +(side === 'right');
  for (let at = 0; at < ids.length; at++) if (sides[at] !== wanted) ids[at] = 0;
  const parts = withDescendants(layer.table, [id]);
  const count = countTogether(censusOfLayer(layer), parts);
  showResult(layer);
  Object.assign(viewOf(layer), { activeLabel: id, level: level < layer.table.levels ? level : 0 });
  const mask = count && maskOfLabels(layer.grid, ids, parts, count.box);
  if (mask?.inside.includes(1)) goTo(innerPointMm(mask, wanted - 0.5));
}

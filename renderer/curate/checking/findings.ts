import { computed, reactive, ref, watch } from 'vue';
import { KIND_NAMES, type Finding, type FindingKind } from '../../../core/checking/finding.ts';
import { fixFindings, type Choice } from '../../../core/checking/fixing.ts';
import { rulesOf } from '../../../core/curation/rules.ts';
import { AXES, perAxis } from '../../../core/geometry/affine.ts';
import { axesAcross } from '../../../core/labels/slab.ts';
import { handsOff } from '../../project/edits.ts';
import { labelById, labelLayer, view, viewOf } from '../../project/state.ts';
import { censusOfLayer, labelIds } from '../../project/voxels.ts';
import { cursorMm, goTo } from '../../viewer/navigation.ts';
import type { Sketch } from '../../viewer/sketches.ts';
import { selectOnly } from '../hierarchy/selection.ts';
import { proposePatch } from '../labels.ts';
import { discardPreview } from '../preview.ts';
import { painting, sparedIds } from '../rules.ts';
import { report } from './running.ts';

/** A speck is not seen while the whole head fits the view. */
const LEAST_ZOOM = 3;

/** A finding that has grown or shrunk since it was ignored is listed again. */
const markOf = ({ key, volumeMm3 }: Finding): string => `${key} ${volumeMm3.toPrecision(6)}`;
const marks = computed(() => new Set(labelLayer.value && viewOf(labelLayer.value).ignored));

export const isIgnored = (finding: Finding): boolean => marks.value.has(markOf(finding));
export const ignoredCount = computed(() => report.value?.findings?.filter(isIgnored).length ?? 0);
export const showIgnored = ref(false);

export const listed = computed(() =>
  (report.value?.findings ?? []).filter((each) => showIgnored.value || !isIgnored(each)),
);
export const groups = computed(() =>
  KIND_NAMES.map((kind) => ({
    kind,
    findings: listed.value.filter((each) => each.kind === kind),
  })).filter(({ findings }) => findings.length > 0),
);
export const opened = reactive(new Set<FindingKind>());
export const chosenKey = ref('');

/** Where the chosen finding stands in the list, or stood until it was fixed or ignored. */
let place = 0;
watch(
  () => labelLayer.value?.id,
  () => ([chosenKey.value, place] = ['', 0]),
);

export function visit(finding: Finding): void {
  const { key, kind, ids, atMm } = finding;
  discardPreview();
  [chosenKey.value, place] = [key, listed.value.indexOf(finding)];
  opened.add(kind);
  if (labelLayer.value) viewOf(labelLayer.value).level = 0;
  if (labelById.value.has(ids[0])) selectOnly(ids[0]);
  if (!atMm) return;
  view.value.zoom = Math.max(view.value.zoom, LEAST_ZOOM);
  goTo(atMm);
}

export function stepFinding(steps: 1 | -1): void {
  const at = listed.value.findIndex(({ key }) => key === chosenKey.value);
  const next = at < 0 ? place + Math.min(0, steps) : at + steps;
  const finding = listed.value.at(next % listed.value.length);
  if (finding) visit(finding);
}

export function setIgnored(findings: readonly Finding[], ignored: boolean): void {
  if (!labelLayer.value) return;
  const [settings, changed] = [viewOf(labelLayer.value), new Set(findings.map(markOf))];
  const others = settings.ignored.filter((mark) => !changed.has(mark));
  settings.ignored = ignored ? [...others, ...changed] : others;
}

export async function previewFixes(title: string, chosen: Choice[]): Promise<void> {
  await handsOff();
  const layer = labelLayer.value;
  const ids = layer && labelIds.get(layer.id);
  if (!ids) return;
  const rules = rulesOf(layer.table, { protect: sparedIds(false), over: painting.over });
  const atlas = { ...layer, ids, census: censusOfLayer(layer) };
  proposePatch(layer, { title, ...fixFindings(atlas, chosen, rules) });
}

const RING_MM = 1.5;

/** A ring around the chosen finding's place, in the slices that hold it. */
export function ringOfFinding(among = listed.value): Sketch[] {
  const atMm = among.find(({ key }) => key === chosenKey.value)?.atMm;
  return AXES.flatMap((normal) => {
    if (!atMm || Math.abs(atMm[normal] - cursorMm.value[normal]) > RING_MM) return [];
    const [u, v] = axesAcross(normal);
    const ring = Array.from({ length: 33 }, (_, n) => {
      const [cos, sin] = [Math.cos((n * Math.PI) / 16), Math.sin((n * Math.PI) / 16)];
      return perAxis((a) => atMm[a] + RING_MM * (a === u ? cos : a === v ? sin : 0));
    });
    return { lines: [ring], views: [normal] };
  });
}

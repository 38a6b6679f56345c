import { watch } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Alignment } from '../../core/project/alignment.ts';
import type { View } from '../../core/project/view.ts';
import { pointMapper, type Mapping } from '../../core/transform/transform.ts';
import { call } from '../api/call.ts';
import { alignments, layers, topImage, view, viewOf } from '../project/state.ts';
import { cursorMm, goTo } from '../viewer/navigation.ts';
import { draft, hasPair, liesOn, scan, setScan, template } from './draft.ts';
import { addResult, pairing, results, show, toScan, toTemplate, type Result } from './results.ts';

/** Shows an alignment of the present scan and template among the results. */
export async function showKept(alignment: Alignment): Promise<void> {
  const before = pairing.value;
  const known = (): Result | undefined =>
    results.value.find((result) => result.alignment === alignment.id);
  const warps = known() ? null : await call('alignmentWarps', { alignment: alignment.id });
  if (pairing.value !== before) return;
  show(known() ?? addResult({ outcome: alignment, warps, alignment: alignment.id }));
}

export function isOfPair({ setup }: Alignment): boolean {
  return setup.scan === draft.value.scan && setup.template === draft.value.template;
}

async function recallLast(): Promise<void> {
  const last = alignments.value.findLast(isOfPair);
  if (last && results.value.length === 0) await showKept(last);
}

watch(pairing, () => view.value.workspace === 'Align' && recallLast());

/** The cursor's last passage, which is retraced exactly if nothing has changed since. */
let passage: { key: unknown[]; fromMm: Vec3 } | null = null;

/** Curate shows the scan where it lies, and Align in the template's space. The cursor keeps its anatomy. */
function switchTo(workspace: View['workspace'], mapping: Mapping): void {
  const fromMm = cursorMm.value;
  const key = (): unknown[] => [toScan.value, ...cursorMm.value];
  const backMm = passage?.key.every((each, n) => each === key()[n]) && passage.fromMm;
  const ofScan = scan.value && viewOf(scan.value).visible;
  const ofTemplate = layers.value.some(
    (layer) => viewOf(layer).visible && liesOn(layer, template.value),
  );
  view.value.workspace = workspace;
  passage = null;
  if (!hasPair.value || (ofTemplate && !ofScan)) return;
  goTo(backMm || pointMapper(mapping)(fromMm));
  passage = { key: key(), fromMm };
}

export async function enterAlign(): Promise<void> {
  if (!scan.value && topImage.value && !draft.value.landmarks.length) setScan(topImage.value.id);
  await recallLast();
  switchTo('Align', toTemplate.value);
}

/** Opens a workspace that shows the layers where they lie. */
export function leaveFor(workspace: Exclude<View['workspace'], 'Align'>): void {
  if (view.value.workspace === 'Align') switchTo(workspace, toScan.value);
  else view.value.workspace = workspace;
}

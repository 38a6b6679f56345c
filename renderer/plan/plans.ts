import { distance } from '../../core/geometry/affine.ts';
import { fixed } from '../../core/planning/coordinates.ts';
import { planSchema, type Plan } from '../../core/planning/plan.ts';
import { targetIn } from '../../core/planning/targets.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { distinct, listed } from '../../core/wording.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { commit } from '../project/edits.ts';
import { labelLayer, labelLayers, layers, plans, scans, stack } from '../project/state.ts';
import { atlas, isPresent, likelyHazards } from './anatomy.ts';
import { changeTo, editPlan, newId, numbered } from './editing.ts';
import { keptArm } from './own-arm.ts';
import PlanDialog, { type PlanDetails } from './PlanDialog.vue';
import { proposalFor } from './proposing.ts';
import { settings, stored } from './state.ts';

const NO_ATLAS = /mask|tissue|segmentation|vessel/i;
const UNKNOWN_SIDES =
  'Its header does not say where left is, so a plan on it could put the probe in the wrong hemisphere. Go on only if you have checked the sides another way, such as by a marker.';

function add(title: string, plan: Plan): void {
  commit({ title, changes: [changeTo(null, plan)] });
  settings.value.plan = plan.id;
}

function likeliestDetails(): PlanDetails {
  const named = [labelLayer.value ?? [], labelLayers.value.toReversed()].flat();
  const naming = named.find(({ name }) => !NO_ATLAS.test(name));
  const segmented = layers.value.find(({ id }) => id === naming?.segment?.setup.scan);
  const scan =
    segmented?.id ?? stored.value?.scan ?? (scans.value.at(0) ?? stack.value.at(0))?.id ?? 0;
  return {
    name: numbered('Plan', plans.value),
    animal: stored.value?.animal ?? '',
    scan,
    atlas: naming?.id ?? null,
  };
}

/** It starts from the skull and the frames of the last plan on that scan, and from the last plan's arm. */
export async function newPlan(): Promise<void> {
  const details = await showDialog<PlanDetails>(PlanDialog, { start: likeliestDetails() });
  const scan = layers.value.find(({ id }) => id === details?.scan);
  if (!details || !scan) return;
  const title = `Plan on ${scan.name}, whose sides are unknown?`;
  if (!sidesAreKnown(scan.header) && !(await confirmAction(title, UNKNOWN_SIDES, 'I have checked')))
    return;
  const { skull, landmarks, space, proposal, basis } =
    plans.value.findLast((each) => each.scan === scan.id) ?? {};
  const plan = planSchema.parse({
    ...{
      ...details,
      id: newId(),
      skull,
      landmarks,
      space,
      arm: plans.value.at(-1)?.arm ?? keptArm(),
    },
    basis: basis?.filter(({ source }) => source === skull?.bone),
    proposal: proposal ?? proposalFor(scan.id),
    hazards: likelyHazards(scan.id),
  });
  add(`Start ${plan.name}`, plan);
  settings.value.step = 'Skull';
}

/** Another atlas gives the ids other meanings, so the targets keep their places and lose their structures. */
function withAtlas(plan: Plan, id: number | null): Partial<Plan> {
  if (id === plan.atlas) return {};
  return {
    atlas: id,
    trajectories: plan.trajectories.map((each) => ({ ...each, structure: null })),
    chambers: plan.chambers.map((each) => ({ ...each, structure: null })),
  };
}

export async function editDetails(plan: Plan): Promise<void> {
  const details = await showDialog<PlanDetails>(PlanDialog, { start: plan, existing: true });
  if (!details) return;
  const { name, animal } = details;
  editPlan(`Change ${plan.name}`, { name, animal, ...withAtlas(plan, details.atlas) });
}

export function copyPlan(plan: Plan): void {
  const name = distinct(plan.name, new Set(plans.value.map((each) => each.name)));
  add(`Copy ${plan.name}`, { ...plan, id: newId(), name });
}

export function deletePlan(plan: Plan): void {
  const changes = [{ kind: 'plan' as const, layer: plan.scan, before: plan, after: null }];
  commit({ title: `Delete ${plan.name}`, changes });
}

/** Takes the labels as they now are: drops what is gone, and finds each structure's point again. */
export function updatePlan(plan: Plan): void {
  const labels = atlas.value;
  const trajectories = plan.trajectories.map((each) => {
    const { structure } = each;
    if (!labels || !structure?.point) return each;
    return { ...each, targetMm: targetIn(plan, labels, structure, structure.point) };
  });
  const bone = plan.skull?.bone ?? 0;
  const fields = {
    trajectories,
    hazards: plan.hazards.filter(({ layer }) => isPresent(layer)),
    skull: plan.skull && { ...plan.skull, bone: isPresent(bone) ? bone : null },
    ...withAtlas(plan, labels ? plan.atlas : null),
  };
  editPlan(`Update ${plan.name}`, fields, (source) => source !== bone);
  const moves = trajectories.flatMap(({ name, targetMm }, n) => {
    const mm = distance(targetMm, plan.trajectories[n].targetMm);
    return mm > 0 ? `The target of ${name} has moved ${fixed(mm, 2)} mm.` : [];
  });
  notify('info', moves.join(' ') || 'No target has moved.');
  const lost = plan.basis.filter(
    ({ source }) => !isPresent(source) && plan.hazards.some(({ layer }) => layer === source),
  );
  if (lost.length > 0)
    notify(
      'warning',
      `The plan no longer avoids anything in ${listed(lost.map(({ name }) => name))}.`,
    );
}

import { computed, shallowRef } from 'vue';
import { transformPoint } from '../../core/geometry/affine.ts';
import { voxelOfOffset } from '../../core/geometry/grid.ts';
import { countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { labelsById } from '../../core/labels/table.ts';
import { maskOfLabels, type Mask } from '../../core/mesh/mask.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { headFrame } from '../../core/planning/frames.ts';
import type { Hazard, Plan, Structure } from '../../core/planning/plan.ts';
import type { LabelSource } from '../../core/planning/readouts.ts';
import { withinStructure } from '../../core/planning/targets.ts';
import { stack } from '../project/state.ts';
import { keepGlass } from '../surfaces/context.ts';
import { keepMade } from '../surfaces/keeping.ts';
import type { Part } from '../viewer/content.ts';
import { anatomy } from './anatomy.ts';
import { settings, stored } from './state.ts';

export const HAZARD_COLOURS: Record<Hazard['kind'], string> = {
  vessels: '#e5484d',
  ventricles: '#4f8ff7',
  other: '#d97ae6',
};
const GOAL_OPACITY = 0.6;

export const brainMask = computed(() => stack.value.find(({ name }) => /brain.?mask/i.test(name)));

export const brainLayer = computed(() => {
  const id = settings.value.brain ?? brainMask.value?.id ?? stored.value?.atlas;
  return stack.value.find((layer) => layer.id === id);
});

/** The structures that are aimed at, and those to avoid. */
const wanted = computed(() => {
  const plan = stored.value;
  if (!plan) return [];
  const goals = [...plan.trajectories, ...plan.chambers].flatMap(({ structure }) =>
    structure
      ? { layer: plan.atlas ?? 0, label: structure.label, side: structure.side, colour: '' }
      : [],
  );
  const hazards = (settings.value.hazards ? plan.hazards : []).map(({ layer, label, kind }) => ({
    ...{ layer, label, side: 'both' as const, colour: HAZARD_COLOURS[kind] },
  }));
  return [...new Map([...goals, ...hazards].map((each) => [JSON.stringify(each), each]))];
});

function maskOf(plan: Plan, labels: LabelSource, structure: Structure): Mask | null {
  const members = withDescendants(labels.table, [structure.label]);
  const count = countTogether(labels.census, members);
  const mask = count && maskOfLabels(labels.grid, labels.ids, members, count.box);
  if (!mask || structure.side === 'both') return mask;
  const [{ grid }, isWithin] = [mask, withinStructure(plan, labels, structure)];
  const inside = mask.inside.map(
    (held, at) => held && +isWithin(transformPoint(grid.affine, voxelOfOffset(grid, at))),
  );
  return { grid, inside };
}

const [brain, structures] = [shallowRef<Mesh | null>(null), shallowRef<Part[] | null>(null)];

/** Keeps their meshes while the component lives. */
export function keepSoftParts(): void {
  keepGlass(brain, () => brainLayer.value);
  keepMade(
    structures,
    () =>
      !!stored.value && [
        anatomy.value,
        ...headFrame(stored.value).toFrame,
        ...wanted.value.map(([key]) => key),
      ],
    async ({ run }) => {
      const [plan, parts] = [stored.value, [] as Part[]];
      for (const [key, { layer, label, side, colour }] of wanted.value) {
        const labels = anatomy.value.labels.get(layer);
        const mask = plan && labels && maskOf(plan, labels, { label, side });
        const mesh = mask && (await run('structure', mask));
        if (mask && !mesh) return null;
        const known = labels && labelsById(labels.table).get(label);
        if (!mesh?.triangles.length || !known) continue;
        parts.push({
          key,
          mesh,
          name: known.name,
          colour: colour || known.colour,
          opacity: colour ? 1 : GOAL_OPACITY,
        });
      }
      return parts;
    },
  );
}

export const softParts = computed((): Part[] => {
  const glass = { key: 'brain', name: 'Brain', colour: '#8fa3b8', opacity: 0.6, glass: true };
  return [
    ...(structures.value ?? []),
    ...(brain.value?.triangles.length && !settings.value.section
      ? [{ ...glass, mesh: brain.value }]
      : []),
  ];
});

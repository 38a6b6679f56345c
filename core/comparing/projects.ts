import type { Baseline } from '../api/comparing.ts';
import type { Plan } from '../planning/plan.ts';
import type { LabelLayer } from '../project/layer.ts';
import { labelChanges, type LabelChange } from './label-changes.ts';
import { gridsFit, labelsOn, remarksOnPair, type Labels, type Partners } from './layer-pairs.ts';
import { planDifferences, type PlanDifference } from './plan-changes.ts';
import { voxelChanges, type VoxelChanges } from './structure-changes.ts';

/** A layer with its voxels at hand. */
export interface OpenLayer {
  layer: LabelLayer;
  ids: Labels['ids'];
}

export interface LayerComparison {
  layer: LabelLayer;
  /** Null if the baseline has none, so that all of the layer is added. */
  partner: LabelLayer | null;
  /** Null if their grids do not fit. */
  voxels: VoxelChanges | null;
  labels: LabelChange[];
  warnings: string[];
}

export interface ProjectComparison {
  layers: LayerComparison[];
  /** The baseline's layers that are nobody's partner. */
  removedLayers: string[];
  plans: PlanDifference[];
}

/** What has changed from the baseline, or on the way to it if it is `later`. Level 0 is the finest. */
export function compareProjects(
  baseline: Baseline,
  shown: { layers: readonly (OpenLayer & { level: number })[]; plans: readonly Plan[] },
  partners: Partners,
  later = false,
): ProjectComparison {
  const inOrder = <T>(theirs: T, own: T): [T, T] => (later ? [own, theirs] : [theirs, own]);
  const layers = shown.layers.map(({ layer, ids, level }): LayerComparison => {
    const stored = baseline.layers.find((each) => each.layer.id === partners.get(layer.id));
    const before = stored ?? { layer, chunks: [] };
    const [{ grid, table }, fits] = [layer, gridsFit(layer, before.layer)];
    return {
      layer,
      partner: stored?.layer ?? null,
      voxels: fits
        ? voxelChanges(grid, ...inOrder<Labels>(labelsOn(before, grid), { ids, table }), level)
        : null,
      labels: labelChanges(...inOrder(before.layer.table, table)),
      warnings: remarksOnPair(layer, before.layer, baseline.title),
    };
  });
  const removedLayers = baseline.layers
    .filter(({ layer }) => !layers.some(({ partner }) => partner === layer))
    .map(({ layer }) => layer.name);
  return { layers, removedLayers, plans: planDifferences(...inOrder(baseline.plans, shown.plans)) };
}

export function differs({ partner, voxels, labels }: LayerComparison): boolean {
  return !partner || voxels?.patch.length !== 0 || labels.length > 0;
}

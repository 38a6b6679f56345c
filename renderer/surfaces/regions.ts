import type { Box } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf, countTogether, type Census } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { labelsById, newLabel, type Label } from '../../core/labels/table.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { remembered } from '../../core/remembered.ts';
import { activeLabel, labelLayer, viewOf } from '../project/state.ts';
import { censusOfLayer } from '../project/voxels.ts';
import { coarseIds, shownLabels, standIn } from '../viewer/coats.ts';

type Labels = Pick<Atlas, 'grid' | 'ids' | 'table'>;

/** The voxels that are meshed as one structure. */
export interface Region {
  key: string;
  layer: LabelLayer;
  /** The layer's own, or a preview's. */
  labels: Labels;
  label: Label;
  members: Set<number>;
  /** In voxel indices. */
  box: Box;
  /** Equal only for the same voxels in the same place. */
  stamp: string;
  hidden: boolean;
}

const censusOfPreview = remembered(({ grid, ids }: Labels) => censusOf(grid, ids));

interface Counted {
  layer: LabelLayer;
  labels: Labels;
  census: Census;
}

function counted(layer: LabelLayer): Counted | undefined {
  const labels = shownLabels(layer);
  if (!labels) return undefined;
  return {
    layer,
    labels,
    census: labels === standIn.value ? censusOfPreview(labels) : censusOfLayer(layer),
  };
}

function regionOf(
  { census, ...source }: Counted,
  label: Label,
  members: Set<number>,
  hidden: boolean,
): Region[] {
  const count = countTogether(census, members);
  if (!count) return [];
  const stamp = [count.mark, count.voxels, ...source.labels.grid.affine].join();
  return [
    {
      ...source,
      key: `${source.layer.id} ${label.id}`,
      label,
      members,
      box: count.box,
      stamp,
      hidden,
    },
  ];
}

export function activeRegion(): Region[] {
  const [layer, label] = [labelLayer.value, activeLabel.value];
  const found = layer && label && counted(layer);
  return found ? regionOf(found, label, withDescendants(layer.table, [label.id]), false) : [];
}

/** A layer's structures, grouped as the slices show them. A group lacks its hidden parts. */
export function regionsOf(layer: LabelLayer): Region[] {
  const found = counted(layer);
  if (!found) return [];
  const { labels, census } = found;
  const [byId, drawnAs] = [labelsById(labels.table), coarseIds(layer, labels.table, new Set())];
  const unseen = withDescendants(labels.table, viewOf(layer).hidden);
  const groups = new Map<number, number[]>();
  for (const id of census.keys()) {
    const group = drawnAs?.get(id) ?? id;
    if (!groups.get(group)?.push(id)) groups.set(group, [id]);
  }
  return [...groups].flatMap(([id, all]) => {
    const seen = all.filter((each) => !unseen.has(each));
    const members = new Set(seen.length > 0 ? seen : all);
    return regionOf(found, byId.get(id) ?? newLabel(id), members, seen.length === 0);
  });
}

import type { Database } from 'better-sqlite3';
import { censusOf } from '../../core/labels/census.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { remembered } from '../../core/remembered.ts';
import type { Contents } from '../../core/review/subjects.ts';
import { readChunks, readLayers } from '../project/layers.ts';
import { readPlans } from '../project/plans.ts';

/** A layer's voxels are read only once an approval of one of its structures is checked. */
export function contentsOf(db: Database): Contents {
  return {
    layers: readLayers(db).filter((layer) => layer.kind === 'labels'),
    plans: readPlans(db),
    censusOf: remembered(({ id, grid }: LabelLayer) =>
      censusOf(grid, idsFromChunks(grid, readChunks(db, id))),
    ),
  };
}

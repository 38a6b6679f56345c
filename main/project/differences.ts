import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { Patch } from '../../core/labels/patch.ts';
import { diffChunks } from '../../core/project/chunk-differences.ts';
import { tableChanges, type Change } from '../../core/project/edit.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { readAlignments } from './alignments.ts';
import { labelsOf, readChunks, readLayers } from './layers.ts';
import { readPlans } from './plans.ts';
import { sql } from './statements.ts';

/** Of a layer's voxels, between two moments of one project. */
export function patchBetween(from: Database, to: Database, { id, grid }: LabelLayer): Patch {
  return diffChunks(grid, readChunks(from, id), readChunks(to, id));
}

export function voxelChanges(layer: number, patch: Patch): Change[] {
  return patch.length > 0 ? [{ kind: 'voxels', layer, patch }] : [];
}

/** The layers, shapes, overlays and alignments that one has and the other lacks. */
function presences(holder: Database, other: Database, present: boolean): Change[] {
  const query = 'SELECT id FROM layers WHERE present ORDER BY id';
  const [held, layers] = [holder, other].map((db) => sql<[], number>(db, query).pluck().all());
  const alignments = readAlignments(other).map(({ id }) => id);
  return [
    ...held
      .filter((layer) => !layers.includes(layer))
      .map((layer): Change => ({ kind: 'presence', layer, present })),
    ...readAlignments(holder)
      .filter(({ id }) => !alignments.includes(id))
      .map(({ id, setup }): Change => ({
        kind: 'alignment',
        layer: setup.scan,
        alignment: id,
        present,
      })),
  ];
}

function planChanges(from: Database, to: Database): Change[] {
  const sides = [readPlans(from), readPlans(to)];
  return [...new Map(sides.flat().map(({ id, scan }) => [id, scan]))].flatMap(([id, scan]) => {
    const [before, after] = sides.map((plans) => plans.find((plan) => plan.id === id) ?? null);
    const change: Change = { kind: 'plan', layer: scan, before, after };
    return isDeepStrictEqual(before, after) ? [] : [change];
  });
}

/** The one edit that leads from one moment of a project to another. */
export function changesBetween(from: Database, to: Database): Change[] {
  const edits = readLayers(to)
    .filter((layer) => layer.kind === 'labels')
    .flatMap((layer) => [
      ...tableChanges(layer.id, { ...layer.table, labels: labelsOf(from, layer.id) }, layer.table),
      ...voxelChanges(layer.id, patchBetween(from, to, layer)),
    ]);
  // Only a layer that is present can be edited.
  return [
    ...presences(to, from, true),
    ...edits,
    ...planChanges(from, to),
    ...presences(from, to, false),
  ];
}

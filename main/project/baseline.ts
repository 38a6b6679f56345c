import type { Database } from 'better-sqlite3';
import type { Baseline } from '../../core/api/comparing.ts';
import { readChunks, readLayers } from './layers.ts';
import { readPlans } from './plans.ts';

export function baselineOf(db: Database, title: string): Baseline {
  const layers = readLayers(db)
    .filter((layer) => layer.kind === 'labels')
    .map((layer) => ({ layer: { ...layer, sourcePath: '' }, chunks: readChunks(db, layer.id) }));
  return { title, layers, plans: readPlans(db) };
}

import type { Database } from 'better-sqlite3';
import { methodsOf } from '../../core/provenance/methods.ts';
import type { LayerProvenance, LayerRecord } from '../../core/provenance/record.ts';
import { recordsOf } from './records.ts';
import { lastPart } from './stored.ts';
import { wordStep } from './wording.ts';

const ABSOLUTE_PATH = /^(\/|\\\\|[a-z]:[\\/])/i;

/** A setting that names a file keeps the file's name. */
function withoutPaths(record: LayerRecord): LayerRecord {
  const shorten = (_: string, value: unknown): unknown =>
    typeof value === 'string' && ABSOLUTE_PATH.test(value) ? lastPart(value) : value;
  return JSON.parse(JSON.stringify({ ...record, path: '' }, shorten)) as LayerRecord;
}

/** How a layer, shape or overlay came to be as it is. */
export function provenanceOf(
  db: Database,
  layer: number,
  { paths }: { paths: boolean },
): LayerProvenance {
  const records = recordsOf(db, layer);
  const worded = (record: LayerRecord): LayerProvenance['layers'][number] => ({
    ...record,
    steps: record.steps.map(wordStep),
  });
  const bare = records.map(withoutPaths).map(worded);
  return { layers: paths ? records.map(worded) : bare, ...methodsOf(bare) };
}

import type { Database } from 'better-sqlite3';
import type { Alignment, Outcome } from '../../core/project/alignment.ts';
import { sidesWarning } from '../../core/project/sides.ts';
import { VERSION } from '../installation.ts';
import { describeLayer } from '../project/layers.ts';
import type { PackedLayer } from '../project/packing.ts';

export function alignmentFrom(db: Database, outcome: Outcome): Omit<Alignment, 'id'> {
  const [scan, template] = [outcome.setup.scan, outcome.setup.template].map((id) =>
    describeLayer(db, id, 'stored'),
  );
  return {
    ...outcome,
    names: { scan: scan.name, template: template.name },
    moving: { grid: scan.grid, header: scan.header },
    fixed: { grid: template.grid, header: template.header },
    version: VERSION,
  };
}

/** The labels are curated under the scan's letters, long after the verdict was read. */
export function warnOfSides(onScan: PackedLayer[], outcome: Outcome): void {
  const warning = sidesWarning(outcome);
  if (warning) for (const { layer } of onScan) layer.warnings = [...layer.warnings, warning];
}

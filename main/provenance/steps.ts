import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { setupSchema } from '../../core/project/alignment.ts';
import { provenanceSchema, type Inputs, type Provenance } from '../../core/project/edit.ts';
import { stepSchema, type Step } from '../../core/provenance/record.ts';
import { changesOf, type Row } from '../project/journal.ts';
import { sql } from '../project/statements.ts';
import { checkedJson } from '../project/untrusted.ts';
import { alignmentEdits, type OperationRow } from './edits.ts';
import { bareRecord } from './stored.ts';

/** A step with the revision at which it took its inputs. */
export type DatedStep = Step & { revision: number };

/** Of an alignment that another program made. */
export const FOREIGN_ALIGNMENT = 'align.foreign';

const RESTORING: Provenance = {
  operation: 'project.restore',
  parameters: {},
  version: '',
  inputs: {},
};

const alignmentSchema = z.object({
  title: z.string(),
  setup: setupSchema,
  version: z.string(),
  assessment: z.object({ verdict: z.string() }).nullable(),
});

function named(db: Database, inputs: Inputs, own: number): Step['inputs'] {
  return Object.entries(inputs).flatMap(([role, ids]) =>
    ids.flatMap((id) => {
      if (id === 0 || id === own) return [];
      return { role, id, name: bareRecord(db, id)?.name ?? 'a layer that is gone' };
    }),
  );
}

function alignmentsChangedAt(db: Database, revision: number): number[] {
  const changes = changesOf(db, { action: 'edit', target: revision } as Row);
  return changes.flatMap((change) => (change.kind === 'alignment' ? change.alignment : []));
}

function alignmentStep(db: Database, id: number): DatedStep[] {
  const query = 'SELECT description FROM alignments WHERE id = ?';
  const json = sql<[number], string>(db, query).pluck().get(id);
  if (!json) return [];
  const { title, setup, version, assessment } = checkedJson(
    alignmentSchema,
    json,
    `Alignment ${id}`,
  );
  const { scan, template, scanMask, templateMask, channels, startFrom, settings } = setup;
  const inputs = {
    scan: [scan, ...channels.map((pair) => pair.scan)],
    template: [template, ...channels.map((pair) => pair.template)],
    ...(assessment && { scanMask: [scanMask], templateMask: [templateMask] }),
  };
  const accepted = alignmentEdits(db).find((row) =>
    alignmentsChangedAt(db, row.revision).includes(id),
  );
  const step = {
    operation: assessment ? 'align' : FOREIGN_ALIGNMENT,
    title,
    parameters: assessment ? { ...settings, startFrom, verdict: assessment.verdict } : {},
    inputs: named(db, inputs, 0),
    files: assessment ? [] : [{ name: title, bytes: null, sha256: null }],
    version,
    author: accepted?.author ?? '',
    time: accepted?.time ?? 0,
  };
  return [{ ...stepSchema.parse(step), revision: accepted?.revision ?? 0 }];
}

/** The step that a journal row took with a layer, after the alignments that it went through. */
export function stepsAt(db: Database, row: OperationRow, layer: number): DatedStep[] {
  const recorded = row.provenance
    ? checkedJson(provenanceSchema, row.provenance, `The record of step ${row.revision}`)
    : RESTORING;
  const { files = [], inputs: shared, inputsOf, alignments: through = [] } = recorded;
  let { operation, parameters } = recorded;
  let [inputs, alignments] = [inputsOf?.[layer] ?? shared, through];
  if (operation === 'align') {
    // Accepting an alignment carries layers through it.
    [operation, parameters] = ['apply', { onto: 'scan' }];
    alignments = alignmentsChangedAt(db, row.revision);
  } else if (['apply', 'jacobian'].includes(operation) && parameters.alignment) {
    const { alignment, layer: carried = 0, ...rest } = parameters;
    [inputs, alignments, parameters] = [{ layer: [Number(carried)] }, [Number(alignment)], rest];
  }
  const { revision, title, author, time } = row;
  const own = recorded.stepsOf?.[layer] ?? { alignments, operations: [{ operation, parameters }] };
  const shares = { title, files, version: recorded.version, author, time };
  return [
    ...own.alignments.flatMap((id) => alignmentStep(db, id)),
    ...own.operations.map((each, n) => {
      const taken = n > 0 ? [] : inputs ? named(db, inputs, layer) : null;
      return { ...stepSchema.parse({ ...each, ...shares, inputs: taken }), revision };
    }),
  ];
}

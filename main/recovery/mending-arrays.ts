import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { frameSizes } from '../../core/project/descriptions.ts';
import type { Change } from '../../core/project/edit.ts';
import { listed } from '../../core/wording.ts';
import { alignmentOf, readWarps } from '../project/alignments.ts';
import { deleteUnusedBlobs } from '../project/blobs.ts';
import { recordEdit } from '../project/journal.ts';
import { storedRow } from '../project/layers.ts';
import { packFrame, type Frame } from '../project/packing.ts';
import { deleteTemplate, readTemplates } from '../project/templates.ts';
import type { Mending } from './mending.ts';
import { damagedFrames, flawInWarps, layersInUse } from './rows.ts';
import { layerTitle } from './wording.ts';

// The history and plans name what was lost, so it is emptied, marked, and removed by an edit.

function remove(db: Database, title: string, change: Change): void {
  recordEdit(db, { title: `Remove ${title}, which was lost`, changes: [change] }, randomUUID());
}

function blank(db: Database, layer: number, frames: number[], sizes: number[]): void {
  const blanks = new Map<number, Frame>();
  for (const n of frames) {
    const frame = blanks.get(sizes[n]) ?? packFrame(new Uint8Array(sizes[n]));
    blanks.set(sizes[n], frame);
    db.prepare('INSERT OR REPLACE INTO frames VALUES (?, ?, ?)').run(layer, n, frame.hash);
  }
  for (const { hash, deflated } of blanks.values())
    db.prepare('INSERT OR REPLACE INTO blobs VALUES (?, ?)').run(hash, deflated);
}

export function mendFrames(mending: Mending): void {
  const { db, lost } = mending;
  for (const layer of layersInUse(db)) {
    const [frames, row] = [damagedFrames(db, layer), storedRow(db, layer)];
    if (frames.length === 0 || !row) continue;
    const template = readTemplates(db).find(({ images, companions }) =>
      [...images, ...companions].some(({ id }) => id === layer),
    );
    const [{ described, present }, title] = [row, layerTitle(db, layer)];
    const [sizes, origin] = [
      frameSizes(described),
      described.kind === 'piece' ? described.piece : described,
    ];
    if (template) {
      deleteTemplate(db, template.name);
      lost.push(`The template "${template.name}". Add its folder again.`);
      return mendFrames(mending);
    }
    const isAll = frames.length === sizes.length;
    const part = isAll ? 'The data' : `Volume or map ${listed(frames.map((n) => n + 1))}`;
    blank(db, layer, frames, sizes);
    origin.warnings.push(`${part} was lost when the project was damaged, and holds zeros.`);
    db.prepare('UPDATE layers SET description = ? WHERE id = ?').run(
      JSON.stringify(described),
      layer,
    );
    if (isAll && present) remove(db, title, { kind: 'presence', layer, present: false });
    const source = origin.sourcePath && ` It was read from ${origin.sourcePath}.`;
    lost.push(`${part} of ${title}${present ? '' : ', which had been removed'}.${source}`);
  }
  deleteUnusedBlobs(db);
}

/** Without its warps an alignment would pass for an affine one, and put things in the wrong place. */
export function mendWarps({ db, gaps, lost }: Mending): void {
  type Row = { id: number; description: string; present: number };
  for (const row of db.prepare<[], Row>('SELECT * FROM alignments').all()) {
    const { id, ...alignment } = alignmentOf(row);
    const mayHaveHad = gaps.warps.uncounted && alignment.setup.settings.type === 'nonlinear';
    const isNamed = gaps.warps.keys.some(([of]) => of === id);
    if (!isNamed && !flawInWarps(db, id) && (!mayHaveHad || readWarps(db, id))) continue;
    const title = `the alignment of ${alignment.names.scan} to ${alignment.names.template}`;
    const reasons = ['Its warps were lost when the project was damaged. Align again.'];
    const marked = {
      ...alignment,
      title: `${alignment.title} (warps lost)`,
      assessment: alignment.assessment && { ...alignment.assessment, verdict: 'failed', reasons },
    };
    db.prepare('DELETE FROM warps WHERE alignment = ?').run(id);
    db.prepare('UPDATE alignments SET description = ? WHERE id = ?').run(
      JSON.stringify(marked),
      id,
    );
    const layer = alignment.setup.scan;
    if (row.present) remove(db, title, { kind: 'alignment', layer, alignment: id, present: false });
    lost.push(`The warps of ${title}, which is removed.`);
  }
}

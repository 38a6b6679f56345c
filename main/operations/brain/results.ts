import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import type { Report, Table } from '../../../core/api/operation.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { frameCount, type Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import { surveyImage } from '../../registration/subject.ts';
import type { Extraction } from '../../segmentation/brain/extracting.ts';
import type { Scans } from '../../segmentation/brain/surroundings.ts';
import { tableOf } from '../comparing/sheet.ts';
import { onInput, optionalFlag, type Named } from '../ports.ts';

/** Well below the brain of a small macaque. */
const LEAST_MM3 = 35_000;

export const T2_PORT = optionalFlag(
  'volume',
  'A T2 that lies on the T1. It tells dura, veins and muscle from cortex.',
);

export const CHOOSE_FIELD = field(z.enum(['vote', 'best']).default('vote'), {
  label: 'Choose',
  summary: 'Take the vote of three or more candidates, or the best one. Default: vote.',
});

/** Refuses an image that is flat, empty or constant, by its name. */
export function scansOf(t1: Named<Volume>, t2?: Named<Volume>): Scans {
  onInput(t1, () => surveyImage(t1.value, 'T1'));
  if (t2) onInput(t2, () => surveyImage(t2.value, 'T2'));
  return { t1: t1.value, t2: t2?.value };
}

export function rankingTable({ ranking, voters }: Extraction): Table {
  const rows = ranking.map((row, n) => {
    const use = n >= voters ? 'Not chosen' : voters > 1 ? 'Votes' : 'Chosen';
    return { ...row, use: row.excluded ? `Left out: ${row.excluded}` : use };
  });
  return tableOf(rows, [
    ['Candidate', (row) => row.name],
    ['Score', (row) => row.score, 3],
    ['Edge', (row) => row.edge, 3],
    ['Agreement', (row) => row.agreement, 3],
    ['Volume (ml)', (row) => row.volumeMm3 / 1000, 1],
    ['Use', (row) => row.use],
  ]);
}

export function findingsOf(
  { path, value }: Named<Volume>,
  found: Extraction,
): { data: object; report: Report; failure?: string } {
  const { inside, ranking, voters, isStripped, failure } = found;
  const brainMm3 = inside.reduce((sum, one) => sum + one, 0) * voxelVolumeMm3(value.grid);
  const ml = `${rounded(brainMm3 / 1000, 1)} ml`;
  const lines = [
    `The brain measures ${ml}, by ${voters > 1 ? `the vote of ${voters} candidates` : ranking[0].name}.`,
    isStripped && 'The scan is already stripped, and keeps its own edge.',
  ].filter((line) => line !== false);
  const warnings = [
    ...found.warnings,
    frameCount(value.header) > 1 && `${path}: Only its first volume is used.`,
    !failure &&
      brainMm3 < LEAST_MM3 &&
      `${path}: ${ml} is little for a whole macaque brain. Look at the mask.`,
  ].filter((warning) => warning !== false);
  return {
    data: { brainMm3, stripped: isStripped, voters, candidates: ranking },
    report: { lines, warnings, table: rankingTable(found) },
    failure: failure && `${path}: ${failure}`,
  };
}

import { join } from 'node:path';
import { toRows } from '../../core/geometry/affine.ts';
import type { Alignment, Warps } from '../../core/project/alignment.ts';
import { writeBytes, writeTogether } from '../files/atomic.ts';
import { transformPaths } from '../files/transform-folder.ts';
import { writeTransform } from '../files/transforms.ts';

const RECORD = 'alignment.json';

interface AlignmentExport {
  alignment: Alignment & { warps: Warps };
  folder: string;
}

export function alignmentPaths({ alignment, folder }: AlignmentExport): string[] {
  return [...transformPaths(folder, alignment), join(folder, RECORD)];
}

/** Writes a folder that `earbar apply` takes, with a record of how the transform was made. */
export async function writeAlignment({ alignment, folder }: AlignmentExport): Promise<void> {
  const { names, title, version, setup, found, assessment, quality } = alignment;
  const { settings, startFrom, pose, landmarks } = setup;
  const start = { startFrom, pose: pose && toRows(pose), landmarks };
  const record = { ...names, title, version, settings, ...start, found, assessment, quality };
  await writeTogether(async () => {
    await writeTransform(folder, { ...alignment, verdict: assessment?.verdict });
    await writeBytes(join(folder, RECORD), `${JSON.stringify(record, null, 2)}\n`);
  });
}

import { dirname, join, resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Responses } from '../../core/api/contract.ts';
import { gridsDiffer, matchOfGrids } from '../../core/geometry/matching.ts';
import { censusOf, type Census } from '../../core/labels/census.ts';
import { Problem } from '../../core/problem.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { approvalWarnings } from '../../core/release/approvals.ts';
import { gapsIn } from '../../core/release/describing.ts';
import { statedTemplate, type Details } from '../../core/release/details.ts';
import { VOXELS_LOST } from '../../core/provenance/record.ts';
import { requireWritable } from '../files/atomic.ts';
import { concerning, whileWriting } from '../files/errors.ts';
import { protectSources } from '../project/exporting.ts';
import { readPacked } from '../project/layers.ts';
import type { Project } from '../project/project.ts';
import { readRemarks } from '../project/remarks.ts';
import { provenanceOf } from '../provenance/provenance.ts';
import type { Contents } from './composing.ts';
import { earlierRelease, writeFolder } from './folder.ts';
import type { Files } from './layer-files.ts';

interface Wish {
  layers: number[];
  details: Details;
  path: string;
  replace: boolean;
}

function readContents(db: Database, wish: Wish): Contents & { warnings: string[] } {
  const [warnings, events] = [[] as string[], readRemarks(db)];
  const layers = [...new Set(wish.layers)].flatMap((id) => {
    const packed = readPacked(db, id);
    const { name, grid } = packed.layer;
    if (!('chunks' in packed)) throw new Problem(`${name} is an image.`, 'Choose label layers.');
    const census = (): Census => censusOf(grid, idsFromChunks(grid, packed.chunks));
    if (packed.layer.warnings.includes(VOXELS_LOST))
      warnings.push(`${packed.layer.name}: ${VOXELS_LOST}`);
    warnings.push(...approvalWarnings(events, { ...packed.layer, id }, census));
    if (packed.chunks.length > 0)
      return { packed, provenance: provenanceOf(db, id, { paths: false }) };
    warnings.push(`${name} has no labelled voxels, and is left out.`);
    return [];
  });
  if (layers.length === 0)
    throw new Problem('There are no labelled voxels to release.', 'Open or draw labels first.');
  const [first, ...others] = layers.map(({ packed }) => packed.layer);
  const details = {
    ...wish.details,
    name: wish.details.name || first.name,
    template: wish.details.template || statedTemplate(first),
    authors: wish.details.authors.filter(Boolean),
  };
  for (const { name, grid } of others)
    if (matchOfGrids(grid, first.grid) === 'different')
      warnings.push(`${gridsDiffer(name, grid, first.grid)} Check that it is in the same space.`);
  warnings.push(...gapsIn(details));
  return { details, layers, warnings };
}

/** `compose` runs the job. An earlier release stops it, unless it may replace that. */
export async function release(
  project: Project,
  wish: Wish,
  compose: (contents: Contents) => Promise<Files>,
): Promise<Responses['exportLayer']> {
  const { path, replace } = wish;
  const { warnings, ...contents } = project.read((db) => readContents(db, wish));
  const earlier = (): Promise<string[]> => concerning(path, () => earlierRelease(path));
  const replaced = await earlier();
  protectSources(project, replaced);
  if (replaced.length > 0 && !replace) return { existing: [path] };
  await whileWriting(path, () => requireWritable(dirname(resolve(path))));
  const files = await compose(contents);
  // The folder may have been filled while the job ran.
  if ((await earlier()).length > replaced.length) return { existing: [path] };
  await whileWriting(path, () => writeFolder(path, files));
  return { written: Object.keys(files).map((name) => join(path, name)), warnings };
}

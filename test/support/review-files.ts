import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { unpackMessage } from '../../core/api/wire.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { basisOf } from '../../core/planning/basis.ts';
import { viewSchema } from '../../core/project/view.ts';
import { historyOf } from '../../main/project/journal.ts';
import { packImage, packLabels } from '../../main/project/packing.ts';
import { packOverlay, packShape } from '../../main/project/piece-packing.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { nameVersion } from '../../main/project/versions.ts';
import { LABEL } from './plans.ts';
import { phantomStudy } from './studies.ts';

export const HOSTILE = '</script><script>alert(1)</script><!--';
export const TERMS = 'Ask the authors before you pass this on.';
/** The ids of what the plan does not rest on. */
export const SPARE = { labels: 6 };

/**
 * The planning phantom as a project. All that must stay private holds the word "secret". Since the
 * version "Draft", the atlas has gained a stray voxel of putamen in a corner.
 */
export async function reviewedProject(folder: string) {
  const { plan, scan, anatomy } = phantomStudy({ errors: { trials: 100 } }, { divisions: 12 });
  const [{ skull, labels }, path] = [anatomy, join(folder, 'study.earbar')];
  const atlas = labels.get(plan.atlas!)!;
  const origin = (name: string) => ({
    name,
    fileName: 'file.nii',
    sourcePath: '/data/secret monkey/file.nii',
    warnings: ['secret monkey/key.txt names too few.', String.raw`See C:\secret\a b\log.txt.`],
  });
  const header = { ...scan.header, description: 'secret scanner' };
  const extensions = [{ code: 6, bytes: new TextEncoder().encode('secret series') }];
  const data = Float32Array.from(scan.data, (value) => value / 7);
  const home = { id: 0, name: 'Skull', side: null, vertices: skull.thicknessMm.length };
  const thickness = vertexValues('/home/secret/lh.thickness', skull.thicknessMm);
  await createProject(path, [
    packImage({ ...scan, header, extensions, data }, origin('T1')),
    packLabels({ ...atlas, header }, origin(HOSTILE), TERMS),
    { ...packShape(skull.outer, origin('outer'), null, null), home },
    { ...packShape(skull.inner, origin('inner'), null, null), home },
    { ...packOverlay(thickness, origin('thickness')), home },
    packLabels(atlas, origin('Spare')),
  ]);
  const project = new Project(path);
  const commit = (change: object) =>
    project.commit(
      { revision: project.read(historyOf).revision, key: crypto.randomUUID() },
      { title: 'Edit', changes: [change] },
    );
  const after = { ...plan, basis: basisOf(plan, anatomy, () => true) };
  const { revision: draft } = commit({ kind: 'plan', layer: plan.scan, before: null, after });
  project.write((db) => nameVersion(db, draft, 'Draft'));
  commit({ kind: 'voxels', layer: plan.atlas, patch: Uint32Array.of(0, 1, 0, LABEL.putamen) });
  const layers = { [plan.scan]: {}, [plan.atlas!]: {}, [SPARE.labels]: { ignored: ['Spare'] } };
  const scene = {
    surfaces: { [plan.skull!.outer]: {} },
    colours: 'Spare',
    glass: 0,
    structures: false,
  };
  project.saveView(viewSchema.parse({ layers, scene }));
  project.close();
  return { path, draft, atlas, data, skull };
}

/** A review file's parts by their keys, and all of its data as one text to search. */
export function decodeReview(path: string) {
  const page = readFileSync(path, 'utf8');
  const about = /id="earbar-review">(.*?)<\/script>/.exec(page)![1];
  const inflated = [...page.matchAll(/id="earbar:([^"]+)">([\w+/=]*)<\/script>/g)].map(
    ([, key, text]) => [key, inflateSync(Buffer.from(text, 'base64'))] as const,
  );
  return {
    page,
    about: JSON.parse(about),
    parts: Object.fromEntries(inflated.map(([key, bytes]) => [key, unpackMessage(bytes)])),
    text: [about, ...inflated.map(([, bytes]) => bytes.toString('latin1'))].join('\n'),
  };
}

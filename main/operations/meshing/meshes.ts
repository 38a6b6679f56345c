import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { expandIds, LABEL_FIELDS } from '../../../core/curation/fields.ts';
import { writeGlb } from '../../../core/formats/meshes/glb.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import type { Label } from '../../../core/labels/table.ts';
import { structuresOf, type Structure } from '../../../core/mesh/structures.ts';
import { Problem } from '../../../core/problem.ts';
import { fileNameFor, stemOf } from '../../../core/project/naming.ts';
import { counted } from '../../../core/wording.ts';
import { reportProgress, type Context } from '../../../native/control.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { operation } from '../operation.ts';

const LONGEST_NAME = 60;

/** Such as "48_putamen.surf.gii". The id keeps equal names apart. */
export function meshFile({ label: { id, name }, ...value }: Structure, format: string): FolderFile {
  const words = [...name.replaceAll(' ', '_')].slice(0, LONGEST_NAME).join('');
  const ending = format === 'gii' ? 'surf.gii' : format;
  return { name: `${stemOf(fileNameFor(`${id}_${words}`))}.${ending}`, kind: 'mesh', value };
}

function chosenStructures(atlas: Atlas, labels: number[], { control }: Context): Structure[] {
  const chosen = expandIds(atlas.table, labels);
  const ids = labels.length > 0 ? atlas.ids.map((id) => (chosen.has(id) ? id : 0)) : atlas.ids;
  const structures = structuresOf({ ...atlas, ids }, (share) => reportProgress(control, share));
  if (structures.length > 0) return structures;
  throw new Problem(
    'There are no labelled voxels to mesh.',
    '"earbar labels stats" lists the ids.',
  );
}

function summaryOf({
  label: { id, name },
  triangles,
}: Structure): Partial<Label> & { triangles: number } {
  return { id, name, triangles: triangles.length / 3 };
}

export const labelsMeshes = operation({
  id: 'labels.meshes',
  title: 'Mesh all structures',
  summary: 'Write a folder with the surface of each label.',
  paper: 'Jung et al. (2021), NeuroImage 235:117997, section 2.4',
  inputs: { atlas: 'labels' },
  outputs: { out: 'folder' },
  parameters: z.object({
    labels: LABEL_FIELDS.labels,
    format: field(z.enum(['gii', 'stl', 'ply', 'obj']).default('gii'), {
      label: 'Format',
      summary: "The files' format. Default: gii.",
    }),
  }),
  run({ atlas }, { labels, format }, context) {
    const structures = chosenStructures(atlas, labels, context);
    const out = structures.map((structure) => meshFile(structure, format));
    const data = structures.map((each, n) => ({ ...summaryOf(each), file: out[n].name }));
    return {
      outputs: { out },
      data,
      report: { lines: [`${counted(out.length, 'structure')}.`], warnings: [] },
    };
  },
});

export const labelsScene = operation({
  id: 'labels.scene',
  title: 'Scene',
  summary: 'Write the surfaces of the labels, named and coloured, as one glTF file (.glb).',
  inputs: { atlas: 'labels' },
  outputs: { out: 'scene' },
  parameters: z.object({ labels: LABEL_FIELDS.labels }),
  run({ atlas }, { labels }, context) {
    const structures = chosenStructures(atlas, labels, context);
    const out = writeGlb(structures.map((each) => ({ ...each, ...each.label, opacity: 1 })));
    const lines = [`${counted(structures.length, 'structure')}.`];
    return { outputs: { out }, data: structures.map(summaryOf), report: { lines, warnings: [] } };
  },
});

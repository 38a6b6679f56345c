import { basename } from 'node:path';
import { holdsLabels } from '../../core/formats/atlas.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { fileOf, isT1, TISSUES, type Role, type TemplateFile } from '../../core/library/roles.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import { maskOf, maskVolume } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import { TISSUE_NAME } from '../../core/segmenting/template.ts';
import type { Template } from '../../core/template.ts';
import type { Volume } from '../../core/volume.ts';
import { distinct, listed } from '../../core/wording.ts';
import { nameLabels, noticeFor } from './atlases.ts';
import { allInOrder } from './errors.ts';
import { noting, sourcesOf, type Scope } from './scope.ts';
import { findLayout, type Layout } from './template-layout.ts';
import { shortName } from './template-names.ts';
import { readVolume } from './volumes.ts';

const PROBABILITY = /prob|prior|tpm|(?<![a-z])(GM|WM|CSF|gr[ae]y|white)(?![a-z])/i;

/** No macaque brain is larger, so an image that fills more is a head. */
const LARGEST_BRAIN_MM3 = 160_000;

export function maskOfStripped(
  folder: string,
  image: Volume,
  isStripped: boolean,
  remedy = 'Add the mask as brainmask.nii.gz.',
): Volume {
  const inside = maskOf(image);
  const filledMm3 = inside.reduce((sum, one) => sum + one, 0) * voxelVolumeMm3(image.grid);
  if (isStripped || filledMm3 <= LARGEST_BRAIN_MM3) return maskVolume(image, inside);
  throw new Problem(
    `${folder}: It holds a head, but neither a brain mask nor a stripped brain.`,
    remedy,
  );
}

type Sources = WeakMap<Volume | Atlas, SourceFile[]>;
type Part = TemplateFile & { volume?: Volume; labels?: { atlas: Atlas; warnings: string[] } };

const LABEL_ROLES: Role[] = ['atlas', 'tissue', 'region'];
const MAP_ROLES: Role[] = ['map', ...TISSUES];

function roleByContent(name: string, volume: Volume): Role {
  if (holdsLabels(volume)) return TISSUE_NAME.test(name) ? 'region' : 'atlas';
  return PROBABILITY.test(name) ? 'map' : 'other';
}

async function readPart(scope: Scope, part: TemplateFile, sources?: Sources): Promise<Part> {
  const own = sources ? noting(scope) : scope;
  const volume = await readVolume(own, part.file);
  sources?.set(volume, sourcesOf(own));
  const role = part.role === 'other' ? roleByContent(shortName(part.file), volume) : part.role;
  if (!LABEL_ROLES.includes(role)) return { ...part, role, volume };
  // Only the finest level of an atlas is kept, so the file's voxels are not held on to.
  const labels = await nameLabels(own, part.file, volume, part.table ? [part.table] : []);
  sources?.set(labels.atlas, sourcesOf(own));
  return { ...part, role, labels };
}

/** Reads a template's volumes. `folder` is what messages call it, and `sources` learns each part's files. */
export async function readLayout(
  scope: Scope,
  folder: string,
  layout: Layout,
  sources?: Sources,
): Promise<Template> {
  const [notes, warnings] = [[...layout.notes], [] as string[]];
  const needsBrain = !fileOf(layout.files, 't1') || !fileOf(layout.files, 'mask');
  const isRead = ({ role }: TemplateFile): boolean =>
    role === 'brain' ? needsBrain : role !== 'surface' && role !== 'landmarks';
  const parts = await allInOrder(
    layout.files.filter(isRead).map((part) => readPart(scope, part, sources)),
  );
  const unknown = parts.filter(({ role }) => role === 'other');
  if (!parts.some(isT1) && unknown.length === 1) unknown.splice(0)[0].role = 't1';
  const [head, stripped, mask, t2] = ['t1', 'brain', 'mask', 't2'].map((wanted) =>
    parts.find(({ role }) => role === wanted),
  );
  const [first, image] = [head ?? stripped, (head ?? stripped)?.volume];
  const passedOver = listed(unknown.map(({ file }) => basename(file)));
  if (!first || !image) {
    throw new Problem(
      `${folder}: ${passedOver ? `${passedOver} could each be the template` : 'It holds no template image'}.`,
      'Give a folder with template.nii.gz and brainmask.nii.gz, or add it to the library with a role for each file.',
    );
  }

  const [labels, maps]: [Template['labels'], Template['maps']] = [[], []];
  const taken = new Set<string>();
  for (const { role, file, classes, volume, ...part } of parts) {
    if (![...LABEL_ROLES, ...MAP_ROLES].includes(role)) continue;
    const name = distinct(part.name ? stemOf(fileNameFor(part.name)) : shortName(file), taken);
    taken.add(name);
    if (volume) maps.push({ name, volume, tissue: TISSUES.find((each) => each === role) });
    if (!part.labels) continue;
    const [kind, notice] = [role === 'atlas' ? role : 'tissue', noticeFor(basename(file))] as const;
    labels.push({ name, kind, atlas: part.labels.atlas, notice, classes });
    warnings.push(...part.labels.warnings.map((text) => `${basename(file)}: ${text}`));
  }
  if (passedOver) notes.push(`Neither labels nor tissue maps, and so not used: ${passedOver}.`);
  if (!mask) notes.push('There is no brain mask, so the stripped brain gives its outline.');
  const outlined = mask?.volume ?? stripped?.volume ?? image;
  const brainMask = mask ? outlined : maskOfStripped(folder, outlined, !!stripped);
  sources?.set(brainMask, sources.get(outlined) ?? []);
  warnings.push(...image.warnings);
  const files = [...new Set([first, ...parts].map(({ file }) => file))];
  const roles = layout.files.flatMap((each) => {
    const { role } =
      (each.role === 'other' && parts.find(({ file }) => file === each.file)) || each;
    return role === 'other' ? [] : { ...each, role };
  });
  const volumes = { image, brainMask, t2: t2?.volume ?? null, labels, maps };
  return { name: layout.name, ...volumes, files, roles, notes, warnings };
}

/** `voxelMm`, the scan's voxel size, chooses among the variants of an NMT package. */
export async function readTemplate(
  scope: Scope,
  folder: string,
  voxelMm = 0.5,
  sources?: Sources,
): Promise<Template> {
  return readLayout(scope, folder, await findLayout(scope, folder, voxelMm), sources);
}

import { basename } from 'node:path';
import { holdsLabels } from '../../core/formats/atlas.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { maskOf, maskVolume } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import type { Template } from '../../core/template.ts';
import type { Volume } from '../../core/volume.ts';
import { listed } from '../../core/wording.ts';
import { nameLabels, noticeFor } from './atlases.ts';
import { codeOf, concerning } from './errors.ts';
import { noting, sourcesOf, type Scope } from './scope.ts';
import { findLayout, type Layout } from './template-layout.ts';
import { readVolume } from './volumes.ts';

const TISSUE = /mask|ventricle|tissue|segmentation/i;
const PROBABILITY = /prob|prior|tpm|(?<![a-z])(GM|WM|CSF|gr[ae]y|white)(?![a-z])/i;

/** No macaque brain is larger, so an image that fills more is a head. */
const LARGEST_BRAIN_MM3 = 160_000;

function layoutIn(scope: Scope, folder: string, voxelMm: number): Promise<Layout> {
  return concerning(folder, () => {
    try {
      return findLayout(scope, folder, voxelMm);
    } catch (error) {
      if (codeOf(error) !== 'ENOTDIR') throw error;
      throw new Problem('It is not a folder.', 'Name the folder that holds the template.');
    }
  });
}

function maskOfStripped(folder: string, image: Volume, isStripped: boolean): Volume {
  const inside = maskOf(image);
  const filledMm3 = inside.reduce((sum, one) => sum + one, 0) * voxelVolumeMm3(image.grid);
  if (isStripped || filledMm3 <= LARGEST_BRAIN_MM3) return maskVolume(image, inside);
  throw new Problem(
    `${folder}: It holds a head, but neither a brain mask nor a stripped brain.`,
    'Add the mask as brainmask.nii.gz.',
  );
}

/** `voxelMm`, the scan's voxel size, chooses among the variants of an NMT package. `sources` learns each part's files. */
export async function readTemplate(
  scope: Scope,
  folder: string,
  voxelMm = 0.5,
  sources?: WeakMap<Volume | Atlas, SourceFile[]>,
): Promise<Template> {
  const { name, notes, others, ...layout } = await layoutIn(scope, folder, voxelMm);
  const files: string[] = [];
  const warnings: string[] = [];
  const ownScope = (): Scope => (sources ? noting(scope) : scope);
  const read = async (path: string, own = ownScope()): Promise<Volume> => {
    files.push(path);
    const volume = await readVolume(own, path);
    sources?.set(volume, sourcesOf(own));
    return volume;
  };
  const [named, rest] = await Promise.all([
    Promise.all(
      [layout.head, layout.stripped, layout.brainMask, layout.t2].map((p) => (p ? read(p) : null)),
    ),
    Promise.all(
      [...others].map(async ([name, path]) => {
        const own = ownScope();
        const volume = await read(path, own);
        // Only the finest level of an atlas is kept, so the file's voxels are not held on to.
        if (!holdsLabels(volume)) return { name, path, volume };
        const labels = await nameLabels(own, path, volume, []);
        sources?.set(labels.atlas, sourcesOf(own));
        return { name, path, labels };
      }),
    ),
  ]);
  const [head, stripped, mask, t2] = named;

  const [labels, maps]: [Template['labels'], Template['maps']] = [[], []];
  const unknown: { path: string; volume: Volume }[] = [];
  for (const { name, path, ...found } of rest) {
    if (found.labels) {
      const kind = TISSUE.test(name) ? 'tissue' : 'atlas';
      labels.push({ name, kind, atlas: found.labels.atlas, notice: noticeFor(basename(path)) });
      warnings.push(...found.labels.warnings.map((text) => `${basename(path)}: ${text}`));
    } else if (PROBABILITY.test(name)) maps.push({ name, volume: found.volume });
    else unknown.push({ path: basename(path), volume: found.volume });
  }

  const image = head ?? stripped ?? (unknown.length === 1 ? unknown.pop()?.volume : undefined);
  const passedOver = listed(unknown.map(({ path }) => path));
  if (!image) {
    throw new Problem(
      `${folder}: ${passedOver ? `${passedOver} could each be the template` : 'It holds no template image'}.`,
      'Give an NMT v2 folder, or one with template.nii.gz, brainmask.nii.gz and any label volumes.',
    );
  }
  if (passedOver) notes.push(`Neither labels nor tissue maps, and so not used: ${passedOver}.`);
  if (!mask) notes.push('There is no brain mask, so the stripped brain gives its outline.');
  const brainMask = mask ?? maskOfStripped(folder, stripped ?? image, stripped !== null);
  sources?.set(brainMask, sources.get(mask ?? stripped ?? image) ?? []);
  warnings.push(...image.warnings);
  return { name, image, brainMask, t2, labels, maps, files, notes, warnings };
}

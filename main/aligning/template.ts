import { resolve } from 'node:path';
import { maskOf } from '../../core/mask.ts';
import { newLabel } from '../../core/labels/table.ts';
import { fileNameFor } from '../../core/project/naming.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import type { Volume } from '../../core/volume.ts';
import type { Scope } from '../files/scope.ts';
import { readLayout, readTemplate } from '../files/templates.ts';
import { requireEntry } from '../library/entries.ts';
import { layoutOfEntry } from '../library/finding.ts';
import { packImage, packLabels, type Origin, type PackedLayer } from '../project/packing.ts';
import type { PackedTemplate } from '../project/templates.ts';

export function madeAs(name: string, sources: SourceFile[] = []): Origin {
  return { name, fileName: fileNameFor(name), sourcePath: '', sources, warnings: [] };
}

export function packBrainMask(
  { grid, header }: Pick<Volume, 'grid' | 'header'>,
  ids: Uint8Array,
  name: string,
  sources?: SourceFile[],
): PackedLayer {
  const table = { levels: 1, labels: [newLabel(1, { name: 'Brain', colour: '#e0c070' })] };
  return packLabels(
    { grid, header: { ...header, extraDims: [] }, table, ids },
    madeAs(name, sources),
  );
}

export async function importTemplate(request: {
  scope: Scope;
  path: string;
  voxelMm: number;
  inLibrary?: boolean;
}): Promise<{ template: PackedTemplate; notes: string[]; warnings: string[] }> {
  const sources = new WeakMap<Volume | Atlas, SourceFile[]>();
  const { scope, path, voxelMm, inLibrary } = request;
  const found = inLibrary && (await layoutOfEntry(requireEntry(path), voxelMm));
  const read = await (found
    ? readLayout(found.scope, path, found, sources)
    : readTemplate(scope, path, voxelMm, sources));
  const { name, image, t2, brainMask, labels, maps, notes, warnings } = read;
  const head = { ...madeAs(name, sources.get(image)), sourcePath: resolve(read.files[0]) };
  const images = [
    packImage(image, head),
    ...(t2 ? [packImage(t2, madeAs(`${name} T2`, sources.get(t2)))] : []),
  ];
  // Roles are not kept, so empty classes say that one of these was given as the tissue classes.
  const unstated = read.roles.some(({ role }) => role === 'tissue') ? {} : undefined;
  // The atlases come last, and so lie on top once they are carried.
  const companions = [
    packBrainMask(brainMask, maskOf(brainMask), 'Brain mask', sources.get(brainMask)),
    ...maps.map(({ name: own, volume, tissue }) =>
      packImage(volume, { ...madeAs(own, sources.get(volume)), part: { tissue } }),
    ),
    ...['tissue', 'atlas']
      .flatMap((kind) => labels.filter((each) => each.kind === kind))
      .map(({ name: own, atlas, notice, kind, classes = unstated }) =>
        packLabels(atlas, { ...madeAs(own, sources.get(atlas)), part: { kind, classes } }, notice),
      ),
  ];
  return { template: { name, images, companions }, notes, warnings };
}

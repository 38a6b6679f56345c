import { createHash } from 'node:crypto';
import { describeVoxel } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { methodsOf } from '../../core/provenance/methods.ts';
import type { LayerProvenance } from '../../core/provenance/record.ts';
import { CHECKSUMS, describeRelease, jsonText } from '../../core/release/describing.ts';
import type { Details } from '../../core/release/details.ts';
import { stemsFor, templateLabel } from '../../core/release/naming.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { VERSION } from '../installation.ts';
import { unpackLayer } from '../project/exporting.ts';
import type { PackedLayer } from '../project/packing.ts';
import { layerFiles, type Files } from './layer-files.ts';

export interface Contents {
  details: Details;
  layers: { packed: Extract<PackedLayer, { chunks: unknown }>; provenance: LayerProvenance }[];
}

/** The journal's authors are login names. A release credits those whom the user names. */
function withoutAuthors({ layers }: LayerProvenance): unknown {
  const kept = (key: string, value: unknown): unknown =>
    ['author', 'path'].includes(key) ? undefined : value;
  return JSON.parse(JSON.stringify({ layers }, kept));
}

function checksumsOf(files: Files): string {
  const line = (name: string): string =>
    `${createHash('sha256').update(files[name]).digest('hex')}  ${name}\n`;
  return Object.keys(files).sort().map(line).join('');
}

/** Every file of a release, by its path in the folder. Nothing is written, so a cancelled job leaves nothing. */
export function composeRelease({ details, layers }: Contents, { control }: Context): Files {
  const names = layers.map(({ packed }) => packed.layer.name);
  const [stems, all] = [stemsFor(details, names), {} as Files];
  const released = layers.map(({ packed, provenance }, n) => {
    const [{ name, grid, notice }, stem] = [packed.layer, stems[n]];
    const progress = (share: number): void => reportProgress(control, (n + share) / layers.length);
    const atlas = unpackLayer(packed) as Atlas;
    const { files, structures } = layerFiles(atlas, { name, stem, details }, progress);
    files[`anat/${stem}_provenance.json`] = jsonText(withoutAuthors(provenance));
    for (const [path, content] of Object.entries(files))
      all[`tpl-${templateLabel(details)}/${path}`] = content;
    return { name, stem, voxel: describeVoxel(grid), structures, notice };
  });
  const records = layers.map(({ provenance }) => provenance.layers);
  const methods = methodsOf([...records.map(([own]) => own), ...records.flat()]);
  Object.assign(all, describeRelease({ details, layers: released, ...methods, earbar: VERSION }));
  return { ...all, [CHECKSUMS]: checksumsOf(all) };
}

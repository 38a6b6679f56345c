import { gzipSync } from 'node:zlib';
import { atlasAtLevel, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { ITKSNAP_MAX_ID, writeItksnapTable } from '../../core/formats/tables/itksnap.ts';
import { describeVoxel, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { levelNumbers } from '../../core/labels/hierarchy.ts';
import { labelsById, newLabel, type Label } from '../../core/labels/table.ts';
import { structuresOf } from '../../core/mesh/structures.ts';
import { jsonText } from '../../core/release/describing.ts';
import type { Details } from '../../core/release/details.ts';
import { bidsLabel } from '../../core/release/naming.ts';
import { writeTsv } from '../../core/release/tables.ts';
import { meshBytes } from '../files/meshes.ts';

export type Files = Record<string, Uint8Array | string>;

const LABEL_COLUMNS = ['index', 'name', 'abbreviation', 'color', 'parent'];
const VOLUME_COLUMNS = 'scale index name abbreviation voxels volume_mm3 x y z mesh'.split(' ');

/** One level's volume, with its tables. */
function levelFiles(atlas: Atlas, labels: Label[], stem: string, about: object): Files {
  // A scanner or a pipeline may have left a path or an animal's name in the description.
  const header = { ...atlas.header, description: '' };
  const parts = writeNifti(volumeFromAtlas({ ...atlas, header }, false), false);
  const rows = labels.map(({ id, name, abbreviation, colour, parent }) => {
    return [id, name, abbreviation, colour, parent || undefined];
  });
  return {
    [`${stem}_dseg.nii.gz`]: gzipSync(Buffer.concat(parts), { level: 4 }),
    [`${stem}_dseg.tsv`]: writeTsv(LABEL_COLUMNS, rows),
    [`${stem}_dseg.json`]: jsonText({
      ...about,
      parent: { Description: 'The index of the group that holds it, at a coarser scale.' },
    }),
    ...(labels.every(({ id }) => id <= ITKSNAP_MAX_ID) && {
      [`${stem}_dseg.txt`]: writeItksnapTable(labels),
    }),
  };
}

/** A layer's files, by their paths in the template's folder, and its structures at each level. */
export function layerFiles(
  whole: Atlas,
  { name, stem, details }: { name: string; stem: string; details: Details },
  onProgress: (fraction: number) => void,
): { files: Files; structures: number[] } {
  const [{ grid, table }, byId] = [whole, labelsById(whole.table)];
  const [files, meshes] = [{} as Files, new Map<number, string>()];
  const report = levelNumbers(table.levels).map((level) => {
    const atlas = atlasAtLevel(whole, level);
    const present = [...censusOf(grid, atlas.ids)]
      .sort(([a], [b]) => a - b)
      .map(([id, count]) => ({ label: byId.get(id) ?? newLabel(id), count }));
    const [scale, which] = table.levels > 1 ? [`_scale-${level}`, `, level ${level}`] : ['', ''];
    const about = {
      Description: `${name}${which}, in voxels of ${describeVoxel(grid)}.`,
      SpatialReference: details.templateUrl || undefined,
    };
    const labels = present.map(({ label }) => label);
    Object.assign(files, levelFiles(atlas, labels, `anat/${stem}${scale}`, about));
    // A structure is whole at the first level that has it, and is meshed there alone.
    const progress = (share: number): void => onProgress((level - 1 + share) / table.levels);
    for (const { label, ...mesh } of structuresOf(atlas, progress, (id) => !meshes.has(id))) {
      const words = bidsLabel(label.abbreviation) || bidsLabel(label.name);
      const path = `mesh/${stem}_label-${label.id}${words && `_desc-${words}`}_mesh.surf.gii`;
      meshes.set(label.id, path);
      files[path] = meshBytes(path, mesh);
    }
    return present.map(({ label: { id, name: own, abbreviation }, count }) => {
      const size = [count.voxels, count.voxels * voxelVolumeMm3(grid)];
      return [level, id, own, abbreviation, ...size, ...centroidMm(grid, count), meshes.get(id)];
    });
  });
  files[`anat/${stem}_volumes.tsv`] = writeTsv(VOLUME_COLUMNS, report.flat());
  return { files, structures: report.map((rows) => rows.length) };
}

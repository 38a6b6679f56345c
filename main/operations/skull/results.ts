import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { newLabel } from '../../../core/labels/table.ts';
import type { Mask } from '../../../core/mesh/mask.ts';
import { solidMeasures } from '../../../core/mesh/measures.ts';
import { ESTIMATE, type Metadata } from '../../../core/mesh/stored.ts';
import { vertexValues } from '../../../core/mesh/vertex-data.ts';
import { skullName } from '../../../core/skull/names.ts';
import { BONE, METAL, type Skull } from '../../../core/skull/skull.ts';
import type { Space } from '../../../core/transform/transform.ts';
import { rounded } from '../../../core/wording.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { optionalFlag } from '../ports.ts';

const ESTIMATED = 'Estimated from a T1, not measured on a CT';

export const SMOOTHING = field(z.number().int().min(0).max(200).default(10), {
  label: 'Smoothing',
  summary: 'Iterations of smoothing, which does not shrink the surfaces.',
});

export const EDITED_BONE = optionalFlag(
  'labels',
  'An edited bone mask to rebuild the surfaces from. 2 is metal, and any other label is bone.',
);

export function boneMaskOf({ grid, ids }: Atlas): Mask {
  const inside = new Uint8Array(ids.length);
  for (let at = 0; at < ids.length; at++)
    if (ids[at]) inside[at] = ids[at] === METAL ? METAL : BONE;
  return { grid, inside };
}

export interface Results {
  files: FolderFile[];
  volumes: Record<'boneMm3' | 'metalMm3' | 'cavityMm3', number>;
  line: string;
}

/** `space` is that of the bone mask. One that was given is not written again. */
export function resultsOf(
  made: Skull,
  { grid, header }: Space,
  { isEstimate, isEdited }: Record<'isEstimate' | 'isEdited', boolean>,
): Results {
  const [tag, note] = isEstimate ? ['_estimate', ' (estimate)'] : ['', ''];
  const metadata: Metadata = isEstimate ? [[ESTIMATE, ESTIMATED]] : [];
  const gifti = { file: metadata, points: [], triangles: [], systems: [] };
  const meshFile = (role: 'outer' | 'inner' | 'whole', name: string): FolderFile => ({
    name,
    title: skullName(role, isEstimate),
    kind: 'mesh',
    value: isEstimate ? { ...made[role], gifti } : made[role],
  });
  const labels = [
    newLabel(BONE, { name: `Bone${note}`, colour: '#e0c070' }),
    newLabel(METAL, { name: 'Metal', colour: '#ff4fd8' }),
  ];
  const description = isEstimate ? ESTIMATED : header.description;
  // The thickness joins the first of the surfaces that has as many vertices.
  const files: FolderFile[] = [
    meshFile('outer', `outer${tag}.gii`),
    meshFile('inner', `inner${tag}.gii`),
    meshFile('whole', `skull${tag}.stl`),
    {
      name: `thickness${tag}.shape.gii`,
      title: skullName('thickness', isEstimate),
      kind: 'vertexData',
      value: { ...vertexValues(`Thickness (mm)${note}`, made.thicknessMm), metadata },
    },
  ];
  if (!isEdited) {
    files.push({
      name: `bone${tag}.nii.gz`,
      title: skullName('bone', isEstimate),
      kind: 'labels',
      value: {
        grid,
        header: { ...header, extraDims: [], description },
        ids: made.ids,
        table: { levels: 1, labels },
      },
    });
  }
  const counts = new Float64Array(METAL + 1);
  for (let at = 0; at < made.ids.length; at++) if (made.ids[at]) counts[made.ids[at]]++;
  const [, boneMm3, metalMm3] = counts.map((count) => count * voxelVolumeMm3(grid));
  const cavityMm3 = solidMeasures(made.inner).volumeMm3;
  return {
    files,
    volumes: { boneMm3, metalMm3, cavityMm3 },
    line: `${rounded(boneMm3 / 1000, 1)} ml of bone lie around a braincase of ${rounded(cavityMm3 / 1000, 1)} ml.`,
  };
}

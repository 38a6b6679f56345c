import { writeCsv } from '../../../core/formats/csv.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import type { Atlas, LabelArray } from '../../../core/labels/atlas.ts';
import { labelAtLevel, levelCount, levelNumbers } from '../../../core/labels/hierarchy.ts';
import { labelsById, newLabel } from '../../../core/labels/table.ts';
import { MEASURE_FIELDS, type RegionMeasures } from '../../../core/segmenting/regions.ts';
import type { Volume } from '../../../core/volume.ts';
import { valuesOf } from '../../registration/resample.ts';
import { SIDES } from './sides.ts';

export { MEASURE_FIELDS, type RegionMeasures };

const LEAST_CORTEX = 0.5;

/** For a label's left and then its right: its voxels, those of cortex, and the sums of 1 / thickness and thickness. */
type Sums = Map<number, Float64Array>;
const TERMS = 4;

function entryOf(sums: Sums, id: number): Float64Array {
  const entry = sums.get(id) ?? new Float64Array(2 * TERMS);
  sums.set(id, entry);
  return entry;
}

function sumsOf(ids: LabelArray, sides: Uint8Array, thickness: Float32Array): Sums {
  const sums: Sums = new Map();
  let [last, entry]: [number, Float64Array] = [0, new Float64Array()];
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] === 0) continue;
    if (ids[at] !== last) entry = entryOf(sums, (last = ids[at]));
    const [first, mm] = [TERMS * sides[at], thickness[at]];
    entry[first]++;
    if (!(mm > 0 && mm < Infinity)) continue;
    entry[first + 1]++;
    entry[first + 2] += 1 / mm;
    entry[first + 3] += mm;
  }
  return sums;
}

/** Volume, thickness and area by level, region and side. The atlas, the thickness and the sides share a grid. */
export function regionalMeasures(
  { name: atlasName, atlas }: { name: string; atlas: Atlas },
  thickness: Volume,
  sides: Uint8Array,
): RegionMeasures[] {
  const [values, byId] = [valuesOf(thickness, 0, false), labelsById(atlas.table)];
  const [finest, voxelMm3] = [sumsOf(atlas.ids, sides, values), voxelVolumeMm3(atlas.grid)];
  const sumsAt = (level: number): Sums => {
    if (atlas.storedLevels) return sumsOf(atlas.storedLevels[level - 1], sides, values);
    const sums: Sums = new Map();
    for (const [id, own] of finest) {
      const entry = entryOf(sums, labelAtLevel(byId, id, level).id);
      own.forEach((sum, n) => (entry[n] += sum));
    }
    return sums;
  };
  return levelNumbers(levelCount(atlas)).flatMap((level) =>
    [...sumsAt(level)]
      .sort(([a], [b]) => a - b)
      .flatMap(([id, entry]) =>
        SIDES.flatMap((side, n) => {
          const [voxels, cortical, perMm, mm] = entry.subarray(TERMS * n);
          if (voxels === 0) return [];
          const { name, abbreviation } = byId.get(id) ?? newLabel(id);
          const [mean, isCortex] = [cortical / perMm, cortical >= LEAST_CORTEX * voxels];
          return {
            ...{ atlas: atlasName, level, id, name, abbreviation, side, voxels },
            volumeMm3: voxels * voxelMm3,
            thicknessMm: isCortex ? mean : null,
            thicknessSdMm: isCortex ? Math.sqrt(Math.max(0, mm / perMm - mean * mean)) : null,
            areaMm2: isCortex ? perMm * voxelMm3 : null,
          };
        }),
      ),
  );
}

export function measuresAsTsv(rows: readonly RegionMeasures[]): string {
  return writeCsv(
    MEASURE_FIELDS,
    rows.map((row) => MEASURE_FIELDS.map((name) => row[name])),
    '\t',
  );
}

import { newLabelArray, capacityOf, type Atlas, type LabelArray } from '../labels/atlas.ts';
import { deriveLevel, idsAtLevel, inferHierarchy, levelCount } from '../labels/hierarchy.ts';
import { changedVoxels, diffLabels } from '../labels/patch.ts';
import { frameAsIds, looksLikeLabels, NIFTI_INTENT_LABEL } from '../labels/recognise.ts';
import { fillRuns, runsOf } from '../labels/runs.ts';
import { mergeLabels, MOST_LEVELS } from '../labels/table.ts';
import { Problem } from '../problem.ts';
import { frameCount, newVolume, type Volume, type VoxelArray } from '../volume.ts';
import { counted } from '../wording.ts';
import { readAfniExtension, writeAfniExtension } from './tables/afni.ts';
import type { LabelEntry } from './tables/entries.ts';
import { readWorkbenchExtension, writeWorkbenchExtensions } from './tables/workbench.ts';

/** An image made from an atlas often keeps its header, so the values have the last word. */
export function holdsLabels(volume: Volume): boolean {
  return frameCount(volume.header) <= MOST_LEVELS && looksLikeLabels(volume);
}

function idsIn(levels: readonly LabelArray[]): LabelEntry[] {
  const present = new Set(levels.flatMap((ids) => [...new Set(runsOf(ids, ids.length).ids)]));
  return [...present].map((id) => ({ id }));
}

/** Reads a volume as labels. `given` overrides what its header says of them. */
export function atlasFromVolume(
  volume: Volume,
  given: readonly LabelEntry[] = [],
): { atlas: Atlas; warnings: string[] } {
  const count = frameCount(volume.header);
  if (count > MOST_LEVELS) {
    throw new Problem(
      `It has ${count} volumes, so it is a series, not an atlas.`,
      'Open it as an image.',
    );
  }
  const frames = Array.from({ length: count }, (_, frame) => frameAsIds(volume, frame));
  const levels = frames.map(({ ids }) => ids);
  const ids = levels[count - 1];
  const warnings = [...volume.warnings];
  const inexact = frames.reduce((sum, frame) => sum + frame.inexact, 0);
  if (inexact > 0) {
    warnings.push(
      `${counted(inexact, 'voxel')} held no exact id. Near values are rounded, and missing ones read as 0.`,
    );
  }

  const afni = readAfniExtension(volume.extensions);
  // Slicer's layers are no levels, even where one happens to tile another.
  const areLayers = count > 1 && afni.own && afni.levels === 1;
  const inferred = count > 1 && !areLayers ? inferHierarchy(levels) : null;
  const table = mergeLabels({ levels: inferred ? count : afni.levels, labels: [] }, [
    ...(inferred ?? idsIn(levels)),
    ...afni.entries,
    ...readWorkbenchExtension(volume.extensions, afni.own),
    ...given,
  ]);
  const atlas: Atlas = {
    grid: volume.grid,
    header: { ...volume.header, space: afni.space },
    ids,
    table,
  };
  const byId = new Map(table.labels.map((label) => [label.id, label]));
  const agrees = inferred?.every(({ id, parent, level }) => {
    return byId.get(id)?.parent === parent && byId.get(id)?.level === level;
  });
  if (count > 1 && !(agrees && table.levels === count)) atlas.storedLevels = levels;
  if (areLayers && levels.flatMap((each) => idsIn([each])).length === idsIn(levels).length)
    atlas.overlapping = true;
  return { atlas, warnings };
}

/** How many voxels of the stored levels differ from those that the table derives. */
export function underivedVoxels({ ids, table, storedLevels = [] }: Atlas): number {
  return storedLevels.reduce(
    (sum, stored, n) => sum + changedVoxels(diffLabels(stored, deriveLevel(ids, table, n + 1))),
    0,
  );
}

/** The atlas as it stands at one level, which is then its finest. */
export function atlasAtLevel(atlas: Atlas, level: number): Atlas {
  const count = levelCount(atlas);
  if (!Number.isInteger(level) || level < 1 || level > count) {
    throw new Problem(
      `It has ${counted(count, 'level')}, so there is no level ${level}.`,
      `Choose from 1 to ${count}.`,
    );
  }
  if (level === count) return atlas;
  const labels = atlas.table.labels.filter((label) => label.level <= level);
  return {
    ...atlas,
    ids: idsAtLevel(atlas, level),
    table: { levels: Math.min(level, atlas.table.levels), labels },
    storedLevels: atlas.storedLevels?.slice(0, level),
  };
}

/** Signed types where the ids allow, since AFNI and FSL read those without converting them. */
function portable(ids: LabelArray, largestId: number): VoxelArray {
  if (ids instanceof Uint8Array || largestId > capacityOf(ids) / 2) return ids;
  const Signed = ids instanceof Uint16Array ? Int16Array : Int32Array;
  return new Signed(ids.buffer as ArrayBuffer, ids.byteOffset, ids.length);
}

const largestOf = (ids: Uint32Array): number => ids.reduce((most, id) => Math.max(most, id), 0);

/** Levels are derived from runs, as an atlas on a whole head's grid is nearly all empty. */
function stacked(atlas: Atlas, count: number): VoxelArray {
  const { ids, table, storedLevels } = atlas;
  const finest = runsOf(ids, ids.length);
  if (count === 1) return portable(ids, largestOf(finest.ids));
  const levels = Array.from({ length: count }, (_, n) =>
    storedLevels
      ? runsOf(storedLevels[n], ids.length)
      : { ...finest, ids: deriveLevel(finest.ids, table, n + 1) as Uint32Array },
  );
  const largestId = Math.max(...levels.map((runs) => largestOf(runs.ids)));
  const widest = table.labels.reduce((most, { id }) => Math.max(most, id), capacityOf(ids));
  const data = newLabelArray(ids.length * count, widest);
  levels.forEach((runs, n) => fillRuns(data.subarray(n * ids.length), runs));
  return portable(data, largestId);
}

/** The finest level alone, or every level as a volume, coarsest first. */
export function volumeFromAtlas(atlas: Atlas, allLevels: boolean): Volume {
  const count = allLevels ? levelCount(atlas) : 1;
  const asSource = frameCount(atlas.header) === count;
  const extraDims = asSource ? atlas.header.extraDims : count > 1 ? [1, count] : [];
  const header = {
    ...atlas.header,
    extraDims,
    intentCode: NIFTI_INTENT_LABEL,
    intentParameters: [0, 0, 0],
  };
  // Workbench finds its extension only if it comes first.
  const extensions = [
    ...writeWorkbenchExtensions(atlas.table.labels, count),
    writeAfniExtension(atlas.table, header.space),
  ];
  return { ...newVolume(atlas.grid, stacked(atlas, count), header), extensions };
}

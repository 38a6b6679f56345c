import { colourAt, Palette } from '../../core/building/colours.ts';
import type { LabelEntry } from '../../core/formats/tables/entries.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { newLabelArray, type Atlas } from '../../core/labels/atlas.ts';
import { EMPTY_TABLE, labelNamer, mergeLabels } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { newHeader } from '../../core/volume.ts';
import { counted, listed } from '../../core/wording.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import type { Section } from '../files/sections.ts';

const MOST_VOXELS = 2 ** 30;

/** Pictures of different sizes have no common origin. */
export function sizeOfSections([first, ...rest]: readonly Section[]): [number, number] {
  const sizeOf = ({ width, height }: Section): string => `${width}×${height}`;
  const other = rest.find((section) => sizeOf(section) !== sizeOf(first));
  if (!other) return [first.width, first.height];
  throw new Problem(
    `${other.name}: It has ${sizeOf(other)} pixels, and ${first.name} has ${sizeOf(first)}.`,
    'Export every section with the same frame.',
  );
}

export interface Stack {
  atlas: Atlas;
  unknown: ReturnType<Palette['unknown']>;
  lines: string[];
  warnings: string[];
}

/** Reveley et al. (2017), step 1. `slices` gives each section's place along the grid's last axis. */
export function stackSections(
  sections: readonly Section[],
  slices: readonly number[],
  grid: Grid,
  { entries, tolerance }: { entries: LabelEntry[]; tolerance: number },
  context: Context,
): Stack {
  if (voxelCount(grid) > MOST_VOXELS) {
    throw new Problem(
      `The stack would have ${grid.dims.join('×')} voxels.`,
      'Export the sections at a smaller size, and check their numbers.',
    );
  }
  const [table, palette] = [mergeLabels(EMPTY_TABLE, entries), new Palette(entries, tolerance)];
  const ids = newLabelArray(voxelCount(grid), table.labels.at(-1)?.id ?? 0);
  const [width, area] = [grid.dims[0], grid.dims[0] * grid.dims[1]];
  const backdrops = new Set<number>();
  const counts = sections.map((section, n) => {
    const picture = section.decode();
    const corners = [0, width - 1, area - width, area - 1].map((at) => colourAt(picture, at));
    if (new Set(corners).size === 1) backdrops.add(palette.idOf(corners[0]));
    reportProgress(context.control, n / sections.length);
    return palette.read(picture, ids.subarray(slices[n] * area, (slices[n] + 1) * area));
  });

  const unknown = palette.unknown();
  const strays = unknown.reduce((sum, { pixels }) => sum + pixels, 0);
  const commonest = listed(unknown.map(({ colour }) => colour));
  if (palette.found.size === 0) {
    throw new Problem(
      `No pixel has a colour of the table${strays ? `; the pictures have ${commonest}` : ''}.`,
      'Check the table, or allow for shifted colours (--tolerance).',
    );
  }
  const nameOf = labelNamer(table);
  const blank = sections.filter((_, n) => counts[n] === 0).map(({ name }) => name);
  const warnings = [...backdrops]
    .filter(Boolean)
    .map((id) => `${nameOf(id)} (${id}) has the colour of the background, and so covers it.`);
  const groups = new Set(entries.map(({ parent }) => parent));
  const colourless = entries.filter(({ id, colour }) => !colour && !groups.has(id));
  if (colourless.length > 0) {
    warnings.push(
      `The table has no usable colour for ${listed(colourless.map(({ id }) => nameOf(id)))}.`,
    );
  }
  if (strays > 0) {
    warnings.push(
      `Left empty: ${counted(strays, 'pixel')} in colours that the table lacks, most of them ${commonest}.`,
    );
  }
  const lines = [`They show ${counted(palette.found.size, 'label')}.`];
  if (blank.length > 0) lines.push(`There is none in ${listed(blank)}.`);
  return { atlas: { grid, header: newHeader(grid), ids, table }, unknown, lines, warnings };
}

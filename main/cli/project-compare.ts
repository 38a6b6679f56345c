import type { Command } from 'commander';
import type { Baseline } from '../../core/api/comparing.ts';
import { compareProjects, type LayerComparison } from '../../core/comparing/projects.ts';
import {
  diceText,
  largestDifferenceMm,
  partOfPatch,
  voxelsByKind,
} from '../../core/comparing/structure-changes.ts';
import { MOST_LEVELS } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { counted } from '../../core/wording.ts';
import { baselineAt, baselineNow, withProject } from '../project/baseline.ts';
import { Project } from '../project/project.ts';
import { findRevision } from '../project/versions.ts';
import { jsonOption, wholeNumber } from './options.ts';
import { openLayers, pairOption, partnersFrom } from './pairing.ts';
import { printResult } from './printing.ts';

interface Options {
  from?: string;
  to?: string;
  level?: number;
  pair?: string[];
  json?: boolean;
}

function read(path: string, version?: string): Baseline {
  return withProject(new Project(path, 'read'), (project) =>
    version === undefined
      ? baselineNow(project)
      : baselineAt(
          project,
          project.read((db) => findRevision(db, version)),
        ),
  );
}

function dataOf({ layer, partner, voxels, labels }: LayerComparison): object {
  const structures = voxels?.structures.map((structure) => {
    const own = partOfPatch(voxels.patch, structure.id);
    return { ...structure, largestAtMm: largestDifferenceMm(layer.grid, own) };
  });
  return {
    name: layer.name,
    partner: partner?.name ?? null,
    voxels: voxels && voxelsByKind(voxels.patch),
    unchanged: voxels?.unchanged ?? null,
    structures: structures ?? [],
    labels,
  };
}

function linesOf({ layer, partner, voxels, labels }: LayerComparison): string[] {
  if (!partner) return [`${layer.name}: The layer is added.`];
  const name = partner.name === layer.name ? layer.name : `${layer.name}, against ${partner.name}`;
  const kinds = voxels && voxelsByKind(voxels.patch);
  return [
    kinds
      ? `${name}: ${counted(kinds.added, 'voxel')} added, ${kinds.removed} removed, ${kinds.relabelled} relabelled.`
      : `${name}: The voxels are not compared.`,
    ...labels.map((label) => `  ${label.name} (${label.id}): ${label.text}.`),
  ];
}

function compare(path: string, other: string | undefined, options: Options): void {
  if (other === undefined && options.from === undefined) {
    throw new Problem(
      `${path}: There is nothing to compare it with.`,
      'Name another project, or a version with --from.',
    );
  }
  const [before, after] = [read(other ?? path, options.from), read(path, options.to)];
  const shown = openLayers(after).map((each) => ({ ...each, level: options.level ?? 0 }));
  const partners = partnersFrom(after, before, options.pair);
  const { layers, removedLayers, plans } = compareProjects(
    before,
    { ...after, layers: shown },
    partners,
  );
  const rows = layers.flatMap(({ layer, partner, voxels }) =>
    (partner && voxels ? voxels.structures : []).map(
      ({ id, name, dice, beforeMm3, afterMm3, changeMm3 }) => [
        layer.name,
        id,
        name,
        ...[dice, beforeMm3, afterMm3, changeMm3].map((value, n) =>
          n ? value.toFixed(2) : diceText(value),
        ),
      ],
    ),
  );
  const columns = ['Layer', 'Id', 'Name', 'Dice', 'Before (mm³)', 'After (mm³)', 'Change (mm³)'];
  const lines = [
    `From ${before.title} to ${after.title}.`,
    ...layers.flatMap(linesOf),
    ...removedLayers.map((name) => `${name}: The layer is removed.`),
    ...plans.map(
      ({ plan, trajectory, text }) =>
        `${plan}${trajectory === null ? '' : `, ${trajectory}`}: ${text}`,
    ),
  ];
  const warnings = layers.flatMap((each) => each.warnings);
  const data = {
    from: before.title,
    to: after.title,
    layers: layers.map(dataOf),
    removedLayers,
    plans,
  };
  const report = { lines, warnings, ...(rows[0] && { table: { columns, rows } }) };
  printResult(options.json ?? false, data, report, []);
}

export function addCompareCommand(group: Command): void {
  group
    .command('compare')
    .description(
      'List what has changed since a version, or from another project: Dice and volume for each structure, labels and trajectories.',
    )
    .argument('<project>', 'An .earbar file.')
    .argument('[other]', 'The project to count changes from. Without it, the same one.')
    .option(
      '--from <version>',
      "A version's name or a step's number, of the project that changes are counted from.",
    )
    .option('--to <version>', 'The same, of the first project. Without it, the present.')
    .option(
      '--level <n>',
      'The level of a hierarchy. Default: the finest.',
      wholeNumber(1, MOST_LEVELS),
    )
    .addOption(pairOption())
    .addOption(jsonOption())
    .action(compare);
}

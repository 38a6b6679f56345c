import { z } from 'zod';
import { holdsLabels, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { toRows } from '../../core/geometry/affine.ts';
import { axisLetters, voxelSizeMm } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { levelCount } from '../../core/labels/hierarchy.ts';
import { looksLikeLabels } from '../../core/labels/recognise.ts';
import { defaultName } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { doubtsOf, warningsAfter, type Fix } from '../../core/repair/doubts.ts';
import { headerFacts } from '../../core/repair/facts.ts';
import { REPAIRS } from '../../core/repair/fixes/index.ts';
import type { Repair } from '../../core/repair/repair.ts';
import { motionBetween } from '../../core/repair/spaces.ts';
import type { Space } from '../../core/transform/transform.ts';
import { frameCount, sidesAreKnown, type Volume } from '../../core/volume.ts';
import type { Voxels } from '../files/input-kinds.ts';
import type { Content } from '../files/output-kinds.ts';
import type { Interpolation } from '../registration/resample.ts';
import { carried, subjectOf } from '../repair/carrying.ts';
import { operation, type Operation } from './operation.ts';
import { optionalFlag, type Inputs, type Named } from './ports.ts';

const NO_PLACE =
  'Its header holds no position, so other programs will not lay the result over the input. State the orientation first ("header orient").';

function figuresOf({ grid, header }: Space): object {
  return {
    dims: grid.dims,
    volumes: frameCount(header),
    voxelSize: voxelSizeMm(grid),
    affine: toRows(grid.affine),
    axes: sidesAreKnown(header) ? axisLetters(grid) : null,
    sformCode: header.sformCode,
    qformCode: header.qformCode,
    qform: header.qform && toRows(header.qform),
  };
}

const factLines = (space: Space): string[] =>
  Object.entries(headerFacts(space)).map(([name, text]) => name.padEnd(15) + text);

/** What only the user can know is left in capitals. */
function commandFor({ operation: id, parameters }: Fix): string {
  const asked = { 'header.orient': { axes: 'LETTERS' }, 'header.scale': { voxelSize: 'MM' } }[id];
  const given = Object.entries(Object.keys(parameters).length > 0 ? parameters : (asked ?? {}));
  const flags = given.map(
    ([name, value]) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${value}`,
  );
  return ['earbar', ...id.split('.'), 'IN', ...flags, '-o OUT'].join(' ');
}

const headerCheck = operation({
  id: 'header.check',
  title: 'Check the header',
  summary:
    'Say what a header says, what is doubtful in it and why, and which commands repair that.',
  inputs: { in: 'volume' },
  outputs: {},
  parameters: z.object({}),
  run({ in: volume }) {
    const doubts = doubtsOf(volume, volume.warnings).map((doubt) => ({
      ...doubt,
      fixes: doubt.fixes.map((fix) => ({ ...fix, command: commandFor(fix) })),
    }));
    const told = doubts.flatMap(({ text, fixes }) => [
      '',
      text,
      ...fixes.map(({ title, command }) => `  ${title}: ${command}`),
    ]);
    const lines = [
      ...factLines(volume),
      ...(told.length > 0 ? told : ['', 'Nothing is doubtful.']),
    ];
    return { outputs: {}, data: { ...figuresOf(volume), doubts }, report: { lines, warnings: [] } };
  },
});

interface Choices {
  labels?: boolean;
  interpolation?: Interpolation;
}

const hasNames = ({ table }: Atlas): boolean =>
  table.labels.some(({ id, name }) => name !== defaultName(id));

/** A file is read as labels only where that matters: for their names, or to keep their ids unmixed. */
async function valueOf(
  file: Voxels,
  { effect }: Repair,
  choices: Choices,
): Promise<Volume | Atlas> {
  const mixes = (choices.interpolation ?? 'nearest') !== 'nearest';
  if (choices.labels && mixes)
    throw new Problem('Labels are never interpolated as numbers.', 'Leave out --interpolation.');
  if ('ids' in file || !file.asLabels || mixes || !(choices.labels || holdsLabels(file)))
    return file;
  const atlas = await file.asLabels();
  return effect === 'resamples' || hasNames(atlas) ? atlas : file;
}

/** With as many volumes as its file had. */
function contentOf(value: Volume | Atlas): Content {
  if (!('ids' in value)) return { kind: 'volume', value };
  const hasAllLevels = levelCount(value) === frameCount(value.header);
  if (hasAllLevels && hasNames(value)) return { kind: 'labels', value };
  return { kind: 'volume', value: volumeFromAtlas(value, hasAllLevels) };
}

function operationOfRepair(repair: Repair): Operation {
  const { id, title, summary, effect, other, parameters } = repair;
  const inputs: Inputs = { in: 'voxels' };
  if (other)
    inputs[other.name] = optionalFlag(other.name === 'mask' ? 'volume' : 'space', other.summary);
  return {
    ...{ id, title, summary, parameters, inputs },
    outputs: { out: 'any' },
    namesLabels: true,
    async run(given, settings: Choices & Record<string, unknown>, context) {
      const file = given.in as Voxels;
      const second = other && (given[other.name] as Named<Space> | undefined);
      const before = subjectOf(file);
      const onto = repair.space(before, settings, second?.value);
      const source = await valueOf(file, repair, settings);
      // A series of masks has too many volumes for an atlas.
      const isSeries = effect === 'resamples' && !('ids' in source) && looksLikeLabels(source);
      const interpolation = settings.interpolation ?? (isSeries ? 'nearest' : undefined);
      const { value, losses } = carried(source, { effect, onto, interpolation }, context);
      const motion = effect === 'moves' && motionBetween(before, onto);
      const left = motion ? warningsAfter(subjectOf(value), [], motion) : [];
      const warnings = [
        ...losses,
        ...left.map((text) => `The result: ${text}`),
        ...(motion || sidesAreKnown(onto.header) ? [] : [NO_PLACE]),
      ];
      const asLabels = effect === 'resamples' && 'ids' in value ? ['It was taken for labels.'] : [];
      return {
        outputs: { out: contentOf(value) },
        data: { ...figuresOf(onto), ...(motion && { motion: toRows(motion) }), warnings },
        report: { lines: [...factLines(onto), ...asLabels], warnings },
      };
    },
  };
}

export const REPAIRING = [headerCheck, ...REPAIRS.map(operationOfRepair)];

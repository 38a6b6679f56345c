import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { checkAtlas, type Criteria } from '../../../core/checking/check.ts';
import { FINDING_KINDS, KIND_NAMES } from '../../../core/checking/finding.ts';
import type { Finding, FindingKind } from '../../../core/checking/finding.ts';
import { fixFindings } from '../../../core/checking/fixing.ts';
import { LABEL_FIELDS, RESAMPLE_FIELD, RULE_FIELDS } from '../../../core/curation/fields.ts';
import { rulesOf } from '../../../core/curation/rules.ts';
import { SIDE_FIELDS } from '../../../core/curation/sides.ts';
import { atlasFromVolume } from '../../../core/formats/atlas.ts';
import { remarksOnGrid } from '../../../core/geometry/matching.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { censusOf } from '../../../core/labels/census.ts';
import { applyPatch, changedVoxels } from '../../../core/labels/patch.ts';
import { about, Problem } from '../../../core/problem.ts';
import type { Volume } from '../../../core/volume.ts';
import { counted } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { atlasOn } from '../../registration/on-grid.ts';
import { CSV_EXTRA, csvOf, tableOf, type Column } from '../comparing/sheet.ts';
import { operation } from '../operation.ts';
import { optionalFlag, type Named } from '../ports.ts';

/** A volume with more values is an image or an atlas. */
const MOST_CLASSES = 32;

const INPUTS = {
  in: 'labels' as const,
  tissue: optionalFlag('volume', 'A mask or a segmentation that the labels should keep to.'),
};

const CRITERIA = {
  labels: LABEL_FIELDS.labels,
  below: field(z.number().min(0).default(13.5), {
    label: 'Small below',
    summary: 'List the regions that are smaller, both sides together.',
    unit: 'mm³',
  }),
  resolution: field(z.number().min(0).max(20).default(1.5), {
    label: 'Resolution',
    summary: 'List the regions that voxels of this size can miss. 0 lists none.',
    unit: 'mm',
  }),
  asymmetry: field(z.number().min(0).max(100).default(25), {
    label: 'Asymmetry',
    summary: "How much smaller than the other a structure's one side may be, in percent.",
    unit: '%',
  }),
  depth: field(z.number().min(0).max(20).default(1), {
    label: 'Tissue margin',
    summary: 'How far a label may reach out of its tissue.',
    unit: 'mm',
    advanced: true,
  }),
  ...RESAMPLE_FIELD,
  ...SIDE_FIELDS,
};

function classesOf({ path, value }: Named<Volume>): Atlas {
  try {
    const { atlas } = atlasFromVolume(value);
    const { size } = censusOf(atlas.grid, atlas.ids);
    if (size > 0 && size <= MOST_CLASSES) return atlas;
    throw new Problem(
      `It has ${counted(size, 'value')} besides 0.`,
      'Give a mask or tissue classes.',
    );
  } catch (error) {
    throw about(path, error);
  }
}

function check(
  { in: atlas, tissue }: { in: Atlas; tissue?: Named<Volume> },
  criteria: Criteria & { resample: boolean },
  context: Context,
  kinds?: FindingKind[],
): { findings: Finding[]; warnings: string[] } {
  const remarks = tissue
    ? remarksOnGrid(tissue.path, tissue.value.grid, atlas.grid, criteria.resample)
    : [];
  const classes = tissue && atlasOn(classesOf(tissue), atlas, context).ids;
  const { findings, notes } = checkAtlas(atlas, classes, criteria, kinds);
  return { findings, warnings: [...remarks, ...notes] };
}

const COLUMNS: Column<Finding>[] = [
  ['Key', ({ key }) => key],
  ['Label', ({ name }) => name],
  ['Finding', ({ text }) => text],
  ...['x', 'y', 'z'].map((axis, n): Column<Finding> => [
    `${axis} (mm)`,
    ({ atMm }) => atMm?.[n] ?? null,
    2,
  ]),
  ['Fix', ({ fixes }) => fixes[0].title],
];

export const labelsCheck = operation({
  id: 'labels.check',
  title: 'Check the atlas',
  summary:
    'List labels on the wrong side, islands, holes, jumps between slices, asymmetry, labels outside their tissue, ids with no name, and regions that are small or lost at a resolution.',
  group: 'Check',
  inputs: INPUTS,
  outputs: {},
  extras: CSV_EXTRA,
  parameters: z.object(CRITERIA),
  run(inputs, criteria, context) {
    const { findings, warnings } = check(inputs, criteria, context);
    const counts = KIND_NAMES.flatMap((kind) => {
      const { length } = findings.filter((finding) => finding.kind === kind);
      return length > 0 ? `${FINDING_KINDS[kind]}: ${length}.` : [];
    });
    const table = tableOf(findings, COLUMNS);
    const lines = [[`${counted(findings.length, 'finding')}.`, ...counts].join(' ')];
    return {
      outputs: {},
      extras: { csv: () => csvOf(table) },
      data: findings.map((each) => ({ ...each, fixes: each.fixes.map(({ title }) => title) })),
      report: { lines, warnings, findings, table: findings.length > 0 ? table : undefined },
    };
  },
});

export const labelsFix = operation({
  id: 'labels.fix',
  title: 'Fix findings',
  summary: 'Run the atlas check, and apply the fix that it lists for some of its findings.',
  inputs: INPUTS,
  outputs: { in: 'labels' },
  parameters: z.object({
    finding: field(z.array(z.string()).min(1), {
      label: 'The number of findings',
      summary: `A finding's key, or a whole kind: ${KIND_NAMES.join(', ')}. Repeat it for several.`,
    }),
    ...CRITERIA,
    ...RULE_FIELDS,
  }),
  run(inputs, { finding: wanted, protect, over, ...criteria }, context) {
    const { grid, header, ids, table: before } = inputs.in;
    const kinds = KIND_NAMES.filter((kind) => wanted.some((key) => key.split(':')[0] === kind));
    const { findings, warnings } = check(inputs, criteria, context, kinds);
    const known = new Set([...KIND_NAMES, ...findings.map(({ key }) => key)]);
    const unknown = wanted.find((key) => !known.has(key));
    if (unknown !== undefined) {
      throw new Problem(`There is no finding "${unknown}".`, '"earbar labels check" lists them.');
    }
    if (kinds.includes('tissue') && !inputs.tissue) {
      throw new Problem('No tissue is given.', 'Give a mask or a segmentation (--tissue).');
    }
    const chosen = findings.filter(
      ({ key, kind }) => wanted.includes(key) || wanted.includes(kind),
    );
    const { patch, table, lines } = fixFindings(
      { ...inputs.in, census: censusOf(grid, ids) },
      chosen.map((each) => [each, each.fixes[0]]),
      rulesOf(before, { protect, over }),
    );
    return {
      outputs: { in: { grid, header, table, ids: applyPatch(ids.slice(), patch) } },
      data: { changedVoxels: changedVoxels(patch), findings: chosen.map(({ key }) => key) },
      report: { lines: [`${counted(chosen.length, 'finding')}.`, ...lines], warnings },
    };
  },
});

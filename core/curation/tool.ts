import { z } from 'zod';
import { checkParameters, field } from '../api/fields.ts';
import type { Group, Report } from '../api/operation.ts';
import type { Vec3 } from '../geometry/affine.ts';
import { offsetAt } from '../geometry/grid.ts';
import { remarksOnGrid } from '../geometry/matching.ts';
import type { Atlas } from '../labels/atlas.ts';
import type { Census } from '../labels/census.ts';
import { withDescendants } from '../labels/hierarchy.ts';
import { changedVoxels, type Patch } from '../labels/patch.ts';
import { labelIdSchema, labelsById, mergeLabels, type LabelTable } from '../labels/table.ts';
import { Problem } from '../problem.ts';
import { counted } from '../wording.ts';
import { RESAMPLE_FIELD, RULE_FIELDS } from './fields.ts';
import type { Guide } from './imaging.ts';
import { rulesOf } from './rules.ts';
import { settle, type Manner } from './settling.ts';
import { pairForDrawing, SIDE_FIELDS, type SideRules } from './sides.ts';
import { doubtsOfMidline, doubtsOfSide } from './slips.ts';

/** The labels to be edited, with what else a tool was given. */
export interface Workpiece extends Atlas {
  census: Census;
  images: Guide[];
  other?: Atlas & { name: string };
}

/** What a tool would like done. */
export interface Wish {
  /** It may list voxels that stay as they are, since the other side may still lack them. */
  patch: Patch;
  /** The labels that it is about. Only these are emptied; without it, any. */
  own?: ReadonlySet<number>;
  table?: LabelTable;
  lines?: string[];
  warnings?: string[];
}

interface Declaration<Shape extends z.ZodRawShape> {
  id: string;
  title: string;
  summary: string;
  group: Group;
  /** One image, at least one, any number, or the labels of another volume. */
  reads?: 'image' | 'images' | 'any images' | 'other labels';
  /** It draws in one place, so the other side can follow. */
  draws?: boolean;
  fields: Shape;
  /** False sends it to a job, as it would hold up the page. */
  isQuick?(piece: Workpiece, parameters: z.output<z.ZodObject<Shape>>): boolean;
  run(piece: Workpiece, parameters: z.output<z.ZodObject<Shape>>, manner: Manner): Wish;
}

/** An edit that costs its structure's box. The page runs it, and a `labels` command is made of it. */
export type LabelTool = Declaration<z.ZodRawShape> & { parameters: z.ZodObject };

/** The app fills this with the active label. */
export const LABEL_FIELD = {
  label: field(labelIdSchema, { label: 'Label', type: 'id', summary: 'The id to paint with.' }),
};

const MIRROR_FIELDS = {
  mirror: field(z.boolean().default(false), {
    label: 'Mirror',
    summary: 'Do the same on the other side, with the paired id.',
  }),
  ...SIDE_FIELDS,
};

export function labelTool<Shape extends z.ZodRawShape>(tool: Declaration<Shape>): LabelTool {
  const parameters = z.object({
    ...tool.fields,
    ...RULE_FIELDS,
    ...(tool.reads && RESAMPLE_FIELD),
    ...(tool.draws && MIRROR_FIELDS),
  });
  return { ...tool, parameters };
}

export interface ToolResult {
  patch: Patch;
  table: LabelTable;
  report: Report;
  /** With their defaults. */
  parameters: Record<string, unknown>;
}

type Common = SideRules & { protect: number[]; over: string; resample?: boolean; mirror?: boolean };

/** Runs a tool, and makes its wish obey the locks, the paint-over rule and live mirroring. */
export function runTool(
  tool: LabelTool,
  given: Workpiece,
  values: unknown,
  pair = pairForDrawing,
): ToolResult {
  const parameters = checkParameters(tool, values);
  const { label, ...common } = parameters as Common & { label?: number };
  const remarks = [...given.images, ...(given.other ? [given.other] : [])].flatMap((each) =>
    remarksOnGrid(each.name, each.grid, given.grid, common.resample ?? false),
  );
  if (tool.reads === 'images' && given.images.length === 0) {
    throw new Problem(`${tool.title} needs an image.`, 'Choose one (--image).');
  }
  const isNew = label !== undefined && !labelsById(given.table).has(label);
  const named = isNew ? { ...given, table: mergeLabels(given.table, [{ id: label }]) } : given;
  const pairing = common.mirror ? pair(named, common) : null;
  const piece = { ...named, table: pairing?.table ?? named.table };
  const rules = rulesOf(piece.table, common, pairing?.partners);
  const mirror = pairing && { midlineMm: common.midline, pairs: pairing.pairs };
  const wish = tool.run(piece, parameters, { rules, mirror });
  const table = wish.table ?? piece.table;
  const own = wish.own ?? (label === undefined ? undefined : withDescendants(table, [label]));
  const { patch, lines } = settle({ ...piece, table }, wish.patch, { own, rules, mirror });
  const { points = [] } = parameters as { points?: Vec3[] };
  const doubts =
    'midline' in tool.fields || mirror ? doubtsOfMidline(given.grid, common.midline) : [];
  if (tool.draws) doubts.push(...doubtsOfSide({ ...piece, table }, patch, common.midline));
  if (isNew && patch.length > 0 && given.table.labels.length > 0)
    doubts.push(`There was no label ${label}, so it is added.`);
  if (
    patch.length === 0 &&
    points.length > 0 &&
    points.every((at) => offsetAt(given.grid, at) < 0)
  ) {
    doubts.push('The points lie outside the label volume.');
  }
  const count = `Changes ${counted(changedVoxels(patch), 'voxel')}.`;
  return {
    patch,
    table: patch.length > 0 ? table : given.table,
    parameters,
    report: {
      lines: [count, ...(wish.lines ?? []), ...lines, ...remarks],
      warnings: [...doubts, ...(wish.warnings ?? []), ...(pairing?.warnings ?? [])],
    },
  };
}

import { z } from 'zod';
import { sideRulesSchema } from '../curation/sides.ts';
import { COLOUR_MAP_NAMES } from '../display/colourmaps.ts';
import { detailsSchema } from '../release/details.ts';
import { affineSchema, setupSchema } from './alignment.ts';
import { planViewSchema } from './plan-view.ts';
import { sceneSchema } from './scene.ts';

const point = z.tuple([z.number(), z.number(), z.number()]);
const ids = z.array(z.number().int());

export const layerViewSchema = z.object({
  visible: z.boolean().default(true),
  opacity: z.number().min(0).max(1).default(1),
  frame: z.number().int().min(0).default(0),
  /** Null asks for the automatic range. */
  range: z.tuple([z.number(), z.number()]).nullable().default(null),
  colourMap: z.enum(COLOUR_MAP_NAMES).default('Grey'),
  style: z.enum(['filled', 'outlined', 'both']).default('both'),
  hidden: ids.default([]),
  locked: ids.default([]),
  translucent: ids.default([]),
  activeLabel: z.number().int().default(0),
  /** The level of a hierarchy that is shown. 0 for the finest. */
  level: z.number().int().min(0).default(0),
  /** The keys of the atlas check's findings that the user has judged to be right as they are. */
  ignored: z.array(z.string()).default([]),
  /** From a stack of sections to the MRI that it is to be aligned to. */
  landmarks: setupSchema.shape.landmarks,
  sides: sideRulesSchema.prefault({}),
  noticeAccepted: z.boolean().default(false),
});
export type LayerView = z.infer<typeof layerViewSchema>;

/** How a project is looked at. It travels with the project, but is no part of its history. */
export const viewSchema = z.object({
  layers: z.record(z.string(), layerViewSchema).default({}),
  /** Layer ids, bottom first. */
  order: ids.default([]),
  selectedLayer: z.number().int().default(0),
  /** The label layer that tools act on. It stays while an image is selected. */
  labelLayer: z.number().int().default(0),
  cursorMm: point.nullable().default(null),
  centreMm: point.nullable().default(null),
  zoom: z.number().positive().default(1),
  radiological: z.boolean().default(false),
  interpolate: z.boolean().default(false),
  /** In millimetres: two points are a ruler, and three an angle. */
  measures: z.array(z.object({ id: z.string(), points: z.array(point).min(2).max(3) })).default([]),
  workspace: z.enum(['Curate', 'Align', 'Surfaces', 'Plan', 'Review']).default('Curate'),
  scene: sceneSchema.prefault({}),
  plan: planViewSchema.prefault({}),
  /** What was last typed for a release. */
  release: detailsSchema.optional(),
  /** The Align workspace's form, so that no pose or landmark is lost before it is accepted. */
  draft: setupSchema
    .extend({
      /** The pose that nudges are counted from. */
      base: affineSchema.nullable().default(null),
      /** The label layers that accepting carries to the scan. */
      carried: ids.default([]),
    })
    .prefault({}),
});
export type View = z.infer<typeof viewSchema>;

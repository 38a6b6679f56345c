import { z } from 'zod';
import { COLOUR_MAP_NAMES } from '../display/colourmaps.ts';
import { FOG_PRESET_NAMES } from '../display/fog.ts';

const share = z.number().min(0).max(1);

export const FIGURE_PIXELS = { min: 100, max: 8000 };
const figurePixels = z.number().int().min(FIGURE_PIXELS.min).max(FIGURE_PIXELS.max);

export const surfaceViewSchema = z.object({
  visible: z.boolean().default(true),
  opacity: share.default(1),
  colour: z.string().default('#d8d2c8'),
});
export type SurfaceView = z.infer<typeof surfaceViewSchema>;

/** How the overlays of one name are shown, on both hemispheres alike. */
export const overlayViewSchema = z.object({
  map: z.number().int().min(0).default(0),
  /** Null asks for the automatic one. */
  range: z.tuple([z.number(), z.number()]).nullable().default(null),
  colourMap: z.enum(COLOUR_MAP_NAMES).nullable().default(null),
  /** Values nearer to 0 than this are not coloured. */
  threshold: z.number().min(0).default(0),
});
export type OverlayView = z.infer<typeof overlayViewSchema>;

/** What the 3D view of the Surfaces workspace shows. */
export const sceneSchema = z.object({
  /** The Curate workspace shows it too, and not the active label alone. */
  inCurate: z.boolean().default(false),
  /** Null shows them unless a cortex is shown, which those of a cortical atlas would cover. */
  structures: z.boolean().nullable().default(null),
  planes: z.boolean().default(false),
  contours: z.boolean().default(true),
  opacity: share.default(1),
  /** The share of the structures that is taken away, the outermost first. */
  peel: share.default(0),
  /** Cuts away what lies beyond `atMm` in the direction of `sign`. */
  clip: z
    .object({ axis: z.literal([0, 1, 2]), sign: z.literal([1, -1]), atMm: z.number() })
    .nullable()
    .default(null),
  /** The layer whose outline is the glass brain: 0 for none, null for the likeliest. */
  glass: z.number().int().nullable().default(null),
  image: z
    .object({
      layer: z.number().int().default(0),
      style: z.enum(['none', 'surface', 'volume']).default('none'),
      /** Of the iso-surface. Null asks for the automatic one. */
      level: z.number().nullable().default(null),
      opacity: share.default(1),
      preset: z.enum(FOG_PRESET_NAMES).nullable().default(null),
    })
    .prefault({}),
  /** From 0 for white through mid, pial, inflated and sphere to 5 for flat. */
  morph: z.number().min(0).max(5).default(1),
  /** The shapes that were chosen over others of their state. */
  shapes: z.array(z.number().int()).default([]),
  /** The names of the overlays that colour the surfaces and that draw borders on them. */
  colours: z.string().default(''),
  borders: z.string().default(''),
  /** The vertices that were clicked for each cut of a flat map. */
  cuts: z
    .array(z.object({ surface: z.number().int(), vertices: z.array(z.number().int()) }))
    .default([]),
  figure: z
    .object({
      width: figurePixels.default(2400),
      height: figurePixels.default(1600),
      views: z.array(z.string()).default(['As on screen']),
      ground: z.enum(['white', 'black', 'clear']).default('white'),
      legend: z.boolean().default(true),
      captions: z.boolean().default(true),
    })
    .prefault({}),
  surfaces: z.record(z.string(), surfaceViewSchema).default({}),
  overlays: z.record(z.string(), overlayViewSchema).default({}),
});
export type SceneView = z.infer<typeof sceneSchema>;

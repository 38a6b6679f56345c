import { removeHindbrain } from '../../../core/cortex/hindbrain.ts';
import { fillNuclei } from '../../../core/cortex/filling.ts';
import { layoutOf } from '../../../core/cortex/layout.ts';
import { findMidplane, samplesOf } from '../../../core/cortex/midplane.ts';
import { inPose, uprightPose } from '../../../core/cortex/pose.ts';
import { DEEP, GREY, tissuesOf, WHITE } from '../../../core/cortex/tissues.ts';
import { squaredDistances } from '../../../core/geometry/distance.ts';
import { voxelVolumeMm3, type Grid } from '../../../core/geometry/grid.ts';
import { EMPTY_TABLE } from '../../../core/labels/table.ts';
import { maskWhere, offsetInWhole, windowOn } from '../../../core/labels/window.ts';
import { boxOfMask, maskVolume } from '../../../core/mask.ts';
import type { Template } from '../../../core/template.ts';
import type { Mapping } from '../../../core/transform/transform.ts';
import type { Context } from '../../../native/control.ts';
import { maskOn } from '../../registration/on-grid.ts';
import { valuesOn } from '../../registration/pyramid.ts';
import { priorOn, priorsOf } from '../tissue/priors.ts';
import { greyMask, type Shares } from './ribbon.ts';

/** Where grey matter counts as cerebral cortex. Without a `region`, it does everywhere. */
export interface Region {
  region?: Uint8Array;
  /** How that was decided. */
  note: string;
}

const CORTEX_NAME = /(?<!sub.?|cerebell.*)(cortical|cortex|ribbon)/i;
const CORTICAL_ATLAS = /^CHARM/i;
const RIVAL_NAME = /cerebell|ventricle|sub.?cortical|brain.?stem|olfactory/i;
/** How far an animal's cortex may lie from the template's, if the nuclei are known and if they are not. */
const REACH_MM = { contested: 2.5, alone: 1.25 };
/** The grey and white matter of a macaque's whole brain. */
const [LEAST_BRAIN_MM3, MOST_BRAIN_MM3] = [35_000, 140_000];
const NUCLEI_MARGIN_MM = 1;
const LATTICE_MM = 0.5;

/** For want of anything better: all but the hindbrain and the nuclei, from where they lie in a macaque. */
export function regionByLayout(shares: Shares, context: Context): Region {
  const { grid, header, white } = shares;
  const ids = greyMask(shares).map((isGrey, at) => (isGrey ? GREY : white[at] > 0.5 ? WHITE : 0));
  const brainMm3 = ids.reduce((sum, id) => sum + Math.sign(id), 0) * voxelVolumeMm3(grid);
  if (brainMm3 < LEAST_BRAIN_MM3 || brainMm3 > MOST_BRAIN_MM3)
    return { note: 'It is not the size of a whole brain, so all grey matter is taken for cortex.' };
  const classes = { grey: [GREY], white: [WHITE], deep: [] };
  const tissues = tissuesOf({ grid, header, ids, table: EMPTY_TABLE }, classes, {}, LATTICE_MM);
  const samples = samplesOf(tissues);
  const layout = layoutOf(tissues.grid, samples, findMidplane(tissues, samples));
  removeHindbrain(tissues, layout, true);
  const nuclei = fillNuclei(tissues, layout, true) && layout.maskOf('nuclei', NUCLEI_MARGIN_MM);
  const deep = tissues.classes.map((kind, at) => +(kind === DEEP) | (nuclei?.[at] ?? 0));
  return {
    region: maskOn(maskVolume({ ...tissues, header }, deep), shares, context).map((is) => 1 - is),
    note: 'Nothing marks the cortex, so the nuclei and the cerebellum are left out by where they lie in a macaque.',
  };
}

/** What a template takes for cortex and for anything else that may pass for it, on a grid of the scan. */
function marksOn(
  grid: Grid,
  template: Template,
  toTemplate: Mapping,
  context: Context,
): { cortex: Uint8Array; rivals: Uint8Array; source: string; knowsNuclei: boolean } | null {
  const carried = ({ atlas }: Template['labels'][0]): Float32Array => {
    const values = new Float32Array(maskWhere(atlas.ids, Boolean));
    return valuesOn(grid, toTemplate, { grid: atlas.grid, values }, 0, context);
  };
  const priors = priorsOf(template, toTemplate, context);
  const deep = priorOn(grid, priors, 'deep', context);
  const named =
    template.labels.find(({ name }) => CORTEX_NAME.test(name)) ??
    (deep ? undefined : template.labels.find(({ name }) => CORTICAL_ATLAS.test(name)));
  const share = named
    ? carried(named)
    : deep && priorOn(grid, priors, 'grey', context)?.map((grey, at) => grey - deep[at]);
  if (!share) return null;
  const others = template.labels.filter(({ name }) => RIVAL_NAME.test(name)).map(carried);
  const [cortex, rivals] = [new Uint8Array(share.length), new Uint8Array(share.length)];
  for (let at = 0; at < share.length; at++) if (share[at] >= 0.5) cortex[at] = 1;
  for (const other of deep ? [deep, ...others] : others)
    for (let at = 0; at < share.length; at++) if (other[at] >= 0.5) rivals[at] = 1;
  return { cortex, rivals, source: named?.name ?? 'tissue classes', knowsNuclei: !!deep };
}

/** The voxels that are nearer to the template's cortex than to its nuclei, cerebellum and ventricles. */
export function cortexRegion(
  shares: Shares,
  template: Template,
  toTemplate: Mapping,
  context: Context,
): Region {
  const box = boxOfMask(shares.grid.dims, greyMask(shares));
  const grid = box && windowOn(shares.grid, box, 0, 3);
  const marks = grid && marksOn(grid, template, toTemplate, context);
  if (!marks) return regionByLayout(inPose(shares, uprightPose(toTemplate)), context);
  const reachMm = marks.knowsNuclei ? REACH_MM.contested : REACH_MM.alone;
  const [toCortex, toRival] = [marks.cortex, marks.rivals].map((mask) =>
    squaredDistances(grid, mask, 1, reachMm),
  );
  const region = new Uint8Array(shares.grey.length);
  for (let at = 0; at < toCortex.length; at++)
    if (toCortex[at] <= Math.min(toRival[at], reachMm ** 2)) region[offsetInWhole(grid, at)] = 1;
  return {
    region,
    note: `The cortex is told from other grey matter by the template's ${marks.source}.`,
  };
}

import { compose, invert, perAxis, scaleAndShift } from '../../core/geometry/affine.ts';
import { boundsMm, transformBox, type Box } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { mergeLabels, EMPTY_TABLE } from '../../core/labels/table.ts';
import { boxOfMask, maskOf, maskVolume, masked } from '../../core/mask.ts';
import type { Template, TemplateLabels } from '../../core/template.ts';
import type { Registration } from '../../core/transform/registration.ts';
import { toFixed, toMoving, type Space, type Transform } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { resampleAtlas, resampleVolume, type Interpolation } from '../registration/resample.ts';
import { changesInView, viewOf, type Change } from './in-view.ts';

export interface Resampling {
  interpolation: Interpolation;
  /** The radius of modal smoothing, in millimetres. */
  smoothLabels: number;
}

/** All that follows from a registration of a scan, which is moving, to a template. */
export interface Carried {
  warped: Volume;
  /** The scan turned and shifted into template space, at its own size. */
  rigid: { volume: Volume; transform: Transform };
  /** The box around the brain that is in view, in template space: the template's, and the rigid scan's. */
  boxesMm: { template: Box; rigid: Box };
  /** The rest lie on the scan's grid. */
  brainMask: Volume;
  brain: Volume;
  brainChange: Change;
  labels: (TemplateLabels & { changes: Change[] })[];
  maps: Template['maps'];
}

export const BRAIN_TABLE = mergeLabels(EMPTY_TABLE, [{ id: 1, name: 'Brain' }]);

/** Adds whole voxels around a grid, so that a brain larger than the template's is not cut. */
function grownToHold(space: Space, boxMm: Box): Space {
  const { dims, affine } = space.grid;
  const { min, max } = transformBox(invert(affine), boxMm);
  const first = perAxis((a) => Math.max(-(dims[a] >> 2), Math.min(0, Math.floor(min[a]))));
  const end = perAxis((a) =>
    Math.min(dims[a] + (dims[a] >> 2), Math.max(dims[a], Math.ceil(max[a]) + 1)),
  );
  const moved = scaleAndShift([1, 1, 1], first);
  const { qform } = space.header;
  return {
    grid: { dims: perAxis((a) => end[a] - first[a]), affine: compose(affine, moved) },
    header: { ...space.header, qform: qform && compose(qform, moved) },
  };
}

export function carryAll(
  scan: Volume,
  template: Template,
  registration: Registration,
  { interpolation, smoothLabels }: Resampling,
  context: Context,
): Carried {
  const { transform, rigid } = registration;
  const onScan = (atlas: Atlas, smoothMm: number): Atlas =>
    resampleAtlas(atlas, toFixed(transform), transform.moving, smoothMm, context);
  const { grid, header } = template.brainMask;
  const inside = maskOf(template.brainMask);
  const mask: Atlas = { grid, header, ids: inside, table: BRAIN_TABLE };
  const carriedMask = onScan(mask, 0);
  const brainMask = maskVolume(scan, carriedMask.ids);

  const inView = viewOf(scan, carriedMask.ids, registration, context);
  const seen = inView(mask);
  const templateBox = boxOfMask(grid.dims, seen.ids, grid.affine) ?? boundsMm(grid);
  const upright = compose(invert(rigid), scan.grid.affine);
  const rigidBox = boxOfMask(scan.grid.dims, carriedMask.ids, upright) ?? templateBox;
  const rigidSpace = grownToHold(transform.fixed, rigidBox);
  return {
    warped: resampleVolume(scan, toMoving(transform), transform.fixed, interpolation, context),
    rigid: {
      volume: resampleVolume(scan, [rigid], rigidSpace, interpolation, context),
      transform: { ...transform, fixed: rigidSpace, affine: rigid, warps: null },
    },
    boxesMm: { template: templateBox, rigid: rigidBox },
    brainMask,
    brain: masked(scan, carriedMask.ids),
    brainChange: changesInView(mask, seen, carriedMask)[0],
    labels: template.labels.map((each) => {
      const atlas = onScan(each.atlas, each.kind === 'atlas' ? smoothLabels : 0);
      return { ...each, atlas, changes: changesInView(each.atlas, inView(each.atlas), atlas) };
    }),
    maps: template.maps.map(({ name, volume }) => ({
      name,
      volume: resampleVolume(volume, toFixed(transform), transform.moving, 'linear', context),
    })),
  };
}

import { pixelFor, colourRamp } from '../../core/display/colourmaps.ts';
import type { Coat, ImageCoat } from '../../core/display/composite.ts';
import { measureContrast, type Range } from '../../core/display/contrast.ts';
import { html, type Markup } from '../../core/formats/html.ts';
import { compose, invert } from '../../core/geometry/affine.ts';
import { boxAround, corners, type Grid } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { defaultColour, labelsById } from '../../core/labels/table.ts';
import { masked, maskOf } from '../../core/mask.ts';
import type { Template, TemplateLabels } from '../../core/template.ts';
import { frameOf, type Volume, type VoxelArray } from '../../core/volume.ts';
import type { Carried } from './carry.ts';
import { montage } from './montage.ts';
import { liesOn } from '../registration/on-grid.ts';

export const EDGE_COLOUR = '#ff9d3c';
export const MASK_COLOUR = '#5ff0e4';
/** An edge shows from this share of the brain's brightness per millimetre. */
const LEAST_SLOPE = 0.09;
const MOST_ATLASES = 2;

export const rangeOf = (volume: Volume): Range =>
  measureContrast(frameOf(volume, 0), volume.scale).automatic;

export function imageCoat(volume: Volume, grid: Grid, [low, high]: Range): ImageCoat {
  return {
    kind: 'image',
    grid,
    data: frameOf(volume, 0),
    scale: volume.scale,
    range: [low, high + 0.3 * (high - low)],
    ramp: colourRamp('Grey'),
    opacity: 1,
    interpolate: true,
    clearBelow: false,
  };
}

export function labelCoat(
  { ids, table }: Atlas,
  grid: Grid,
  fillOpacity = 0.3,
  outlineOpacity = 0.6,
): Coat {
  const byId = labelsById(table);
  const colourOf = (id: number): number => pixelFor(byId.get(id)?.colour ?? defaultColour(id));
  return { kind: 'labels', grid, ids, colourOf, fillOpacity, outlineOpacity };
}

export function outlineCoat(data: VoxelArray, grid: Grid, colour: string): Coat {
  return {
    kind: 'edges',
    grid,
    data,
    mask: null,
    leastSlope: LEAST_SLOPE,
    colour: pixelFor(colour),
  };
}

/** A page is made to be passed on, which an atlas with terms of its own may forbid. */
export function atlasesToShow(labels: readonly TemplateLabels[]): TemplateLabels[] {
  return labels.filter(({ kind, notice }) => kind === 'atlas' && !notice).slice(0, MOST_ATLASES);
}

export function qcPictures(
  scan: Volume,
  template: Template,
  fixed: Volume,
  carried: Carried,
): Markup {
  const { warped, brainMask, boxesMm } = carried;
  const range = rangeOf(carried.brain);
  const inside = maskOf(template.brainMask);
  const [low, high] = rangeOf(liesOn(template.brainMask, fixed) ? masked(fixed, inside) : fixed);
  const edges: Coat = {
    kind: 'edges',
    grid: fixed.grid,
    data: frameOf(fixed, 0),
    mask: { grid: template.brainMask.grid, data: inside },
    leastSlope: (LEAST_SLOPE * (high - low)) / Math.abs(fixed.scale.slope),
    colour: pixelFor(EDGE_COLOUR),
  };

  // The scan's own voxels are cut along the template's axes, so a head in any pose stands upright.
  const affine = compose(invert(carried.rigid.transform.affine), scan.grid.affine);
  const grid = { dims: scan.grid.dims, affine };
  const shown = atlasesToShow(carried.labels);
  const regions = shown.map(({ atlas }) => labelCoat(atlas, grid));
  const outline = outlineCoat(frameOf(brainMask, 0), grid, MASK_COLOUR);
  const aroundBoth = boxAround(Object.values(boxesMm).flatMap(corners));
  const names = shown.map(({ name }) => name).join(' and ');
  return html`<section>
      <h2>The template's edges on the warped scan</h2>
      <p>
        The <span class="edges">orange lines</span> should follow the scan's surface, white matter
        and ventricles.
      </p>
      ${montage([imageCoat(warped, warped.grid, range), edges], boxesMm.template)}
    </section>
    <section>
      <h2>The scan with ${names || 'the brain mask'}</h2>
      <p>
        The scan is turned upright but not deformed. The <span class="mask">teal line</span> is the
        brain mask, which should hold all of the brain and nothing else.
      </p>
      ${montage([imageCoat(scan, grid, range), ...regions, outline], aroundBoth)}
    </section>`;
}

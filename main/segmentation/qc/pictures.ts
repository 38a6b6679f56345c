import { barStops } from '../../../core/display/colour-bar.ts';
import { colourRamp } from '../../../core/display/colourmaps.ts';
import type { Coat } from '../../../core/display/composite.ts';
import type { Range } from '../../../core/display/contrast.ts';
import { html, type Markup } from '../../../core/formats/html.ts';
import { compose, invert } from '../../../core/geometry/affine.ts';
import { boundsMm, boxCentre, voxelSizeMm } from '../../../core/geometry/grid.ts';
import { maskWhere } from '../../../core/labels/window.ts';
import { boxOfMask } from '../../../core/mask.ts';
import { quantile } from '../../../core/sampling.ts';
import { rigidPart } from '../../../core/transform/rigid.ts';
import type { Transform } from '../../../core/transform/transform.ts';
import { montage } from '../../alignment/montage.ts';
import { atlasesToShow, imageCoat, labelCoat } from '../../alignment/qc-pictures.ts';
import { MASK_COLOUR, outlineCoat, rangeOf } from '../../alignment/qc-pictures.ts';
import { valuesOf } from '../../registration/resample.ts';
import type { Anatomy, Animal } from '../anatomy.ts';
import { insideOf } from '../given.ts';
import { WHITE } from '../tissue/classes.ts';

export const [WHITE_COLOUR, PIAL_COLOUR] = ['#3d86ff', '#ff5468'];
export const THICKNESS_MM: Range = [0, 4];

/** The page has five montages, which are most of its size. */
const ROW_PIXELS = { fine: 1260, coarse: 900 };

const STOPS = barStops({ title: '', range: THICKNESS_MM, colourMap: 'Viridis', threshold: 0 });
export const THICKNESS_GRADIENT = `linear-gradient(90deg, ${STOPS.filter((_, n) => n % 16 === 0).map(([, colour]) => colour)})`;

const swatch = (colour: string, name: string): Markup =>
  html`<span class="key"
    ><svg viewBox="0 0 1 1"><path d="M0 0h1v1h-1z" fill="${colour}" /></svg>${name}</span
  >`;

/** Slices of all that was made. The scan's own voxels are cut along the template's axes, if it was aligned. */
export function qcPictures(
  { scan, template }: Animal,
  anatomy: Partial<Anatomy>,
  transform?: Transform,
): Markup[] {
  const { mask, corrected = scan, tissue, cortex, fiveClasses, thickness, atlases = [] } = anatomy;
  const rigid =
    transform && rigidPart(transform.affine, boxCentre(boundsMm(template.brainMask.grid)));
  const grid = rigid
    ? { ...scan.grid, affine: compose(invert(rigid), scan.grid.affine) }
    : scan.grid;
  const inside = mask && insideOf(mask);
  const box = (inside && boxOfMask(grid.dims, inside, grid.affine)) ?? boundsMm(grid);
  const rowPixels = Math.min(...voxelSizeMm(grid)) < 0.75 ? ROW_PIXELS.fine : ROW_PIXELS.coarse;
  const section = (title: string, text: Markup, coats: Coat[]): Markup =>
    html`<section>
      <h2>${title}</h2>
      <p>${text}</p>
      ${montage(coats, box, rowPixels)}
    </section>`;
  if (!inside)
    return [
      section(
        'The scan',
        html`It should show a head or a brain, with white matter brighter than grey.`,
        [imageCoat(scan, grid, rangeOf(scan))],
      ),
    ];

  const greys = (image: typeof scan): Coat =>
    imageCoat(image, grid, [0, 0.85 * quantile(valuesOf(image, 0, false), 0.99, inside)]);
  const sections = [
    section(
      'The brain mask, on the scan as it came',
      html`The <span class="mask">teal line</span> should hold all of the brain and nothing else.`,
      [greys(scan), outlineCoat(inside, grid, MASK_COLOUR)],
    ),
  ];
  if (!tissue || !cortex || !fiveClasses) return sections;
  const under = greys(corrected);
  const white = maskWhere(tissue.ids, (id) => id === WHITE);
  sections.push(
    section(
      'The cortex, on the corrected scan',
      html`The <span class="white">blue line</span> should follow white matter, and the
        <span class="pial">red line</span> the cortex. White matter should be equally bright
        everywhere.`,
      [
        under,
        outlineCoat(insideOf(cortex), grid, PIAL_COLOUR),
        outlineCoat(white, grid, WHITE_COLOUR),
      ],
    ),
    section(
      'Tissue classes',
      html`${fiveClasses.table.labels.map(({ colour, name }) => swatch(colour, name))}`,
      [under, labelCoat(fiveClasses, grid, 0.55, 0.55)],
    ),
  );
  if (thickness) {
    const colours = { range: THICKNESS_MM, ramp: colourRamp('Viridis') };
    const coat = { ...imageCoat(thickness, grid, THICKNESS_MM), ...colours };
    sections.push(
      section(
        'Cortical thickness',
        html`${THICKNESS_MM[0]} <span class="bar"></span> ${THICKNESS_MM[1]} mm. It should change
          slowly along the cortex.`,
        [under, { ...coat, interpolate: false, clearBelow: true }],
      ),
    );
  }
  const shown = atlasesToShow(atlases);
  if (shown.length === 0) return sections;
  const regions = section(
    shown.map(({ name }) => name).join(' and '),
    html`Regions of the cortex should fill this animal's grey matter, and cross no sulcus.`,
    [under, ...shown.map(({ atlas }) => labelCoat(atlas, grid))],
  );
  return [...sections, regions];
}

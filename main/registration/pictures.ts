import { boxAround, type Box } from '../../core/geometry/grid.ts';
import { frameOf } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import type { Image } from '../../native/sampling.ts';
import { normalise } from './intensities.ts';
import { shrink, valuesOn } from './pyramid.ts';
import { flattenShading } from './shading.ts';
import type { Subject } from './subject.ts';

/** A region with a rim that shows its outline, without that, or only deeper than about 5 mm. */
export type Extent = 'outline' | 'inside' | 'interior';

export function widened({ min, max }: Box, marginMm: number): Box {
  return boxAround([min, max], marginMm);
}

/** A subject's channels at any coarseness, from 0 to 1, each made once. */
export class Pictures {
  readonly subject: Subject;
  readonly #context: Context;
  readonly #finestMm: number;
  readonly #finest: Image[];
  readonly #made = new Map<string, Image[]>();

  constructor(subject: Subject, finestMm: number, context: Context) {
    this.subject = subject;
    this.#context = context;
    this.#finestMm = finestMm;
    const within = widened(subject.region.boxMm, subject.sizeMm / 6);
    this.#finest = subject.channels.map(({ volume, intensities }) => {
      const source = { grid: volume.grid, values: frameOf(volume, 0) };
      const image = shrink(source, finestMm, context, { within });
      normalise(image.values, intensities);
      if (!subject.isStripped && !intensities.isCt) flattenShading(image, subject, context);
      return image;
    });
  }

  at(spacingMm: number, detailMm = spacingMm): Image[] {
    if (detailMm < 1.1 * this.#finestMm) return this.#finest;
    const key = `${spacingMm} ${detailMm}`;
    const made =
      this.#made.get(key) ??
      this.#finest.map((image) => shrink(image, spacingMm, this.#context, { detailMm }));
    this.#made.set(key, made);
    return made;
  }

  /** The region, blurred, less a threshold: so above 0 on a wider region or a narrower one. */
  #redrawn(detailMm: number, threshold: number): Image {
    const image = shrink(this.subject.region, detailMm / 3, this.#context, { detailMm });
    for (let n = 0; n < image.values.length; n++) image.values[n] -= threshold;
    return image;
  }

  /** Above 0 where voxels of this size are compared. */
  reach(spacingMm: number, extent: Extent = 'outline'): Image {
    const { sizeMm } = this.subject;
    if (extent === 'interior') return this.#redrawn(sizeMm / 6, 0.95);
    const detailMm = Math.max(1.5 * spacingMm, sizeMm / 15);
    return this.#redrawn(detailMm, extent === 'outline' ? 0.1 : 0.95);
  }

  /** As `at`, with the voxels that a mask leaves out missing. */
  masked(spacingMm: number, detailMm: number): Image[] {
    const images = this.at(spacingMm, detailMm);
    if (!this.subject.isMasked) return images;
    const reach = this.reach(spacingMm);
    return images.map(({ grid, values }) => {
      const kept = valuesOn(grid, [], reach, -1, this.#context);
      for (let n = 0; n < kept.length; n++) kept[n] = kept[n] > 0 ? values[n] : NaN;
      return { grid, values: kept };
    });
  }
}

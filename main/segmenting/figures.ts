import { rounded } from '../../core/wording.ts';
import { valuesOf } from '../registration/resample.ts';
import type { Anatomy, Findings } from '../segmentation/anatomy.ts';

/** What a step's results say of the scan. Volumes are left to the page, where they follow each edit. */
export function figuresOf(made: Partial<Anatomy>, { contrast }: Findings): [string, string][] {
  if (made.tissue && contrast) {
    return [
      ['White over grey', rounded(contrast.whiteToGrey, 2)],
      ['Contrast to noise', rounded(contrast.contrastToNoise, 1)],
    ];
  }
  const thickness = made.thickness && valuesOf(made.thickness, 0, false).filter((mm) => mm > 0);
  if (!thickness?.length) return [];
  return [['Median thickness', `${thickness.sort()[thickness.length >> 1].toFixed(2)} mm`]];
}

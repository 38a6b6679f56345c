import type { Atlas, LabelArray } from '../../core/labels/atlas.ts';
import { TISSUES, type Tissue } from '../../core/library/roles.ts';
import type { Volume } from '../../core/volume.ts';
import { valuesOf } from '../registration/resample.ts';
import type { Anatomy } from './anatomy.ts';
import { imageLike } from './bias/images.ts';
import type { Shares } from './morphometry/ribbon.ts';
import { CSF, GREY, WHITE } from './tissue/classes.ts';

/** What is no tissue at all counts as CSF, as it does for the thickness. */
export const likeliestOf = (grey: number, white: number): number =>
  white > grey && 2 * white + grey > 1 ? WHITE : 2 * grey + white >= 1 ? GREY : CSF;

/** Where a class goes against the probabilities, as one that was painted does, the class counts in full. */
function agreeing({ probabilities }: Anatomy, ids: ArrayLike<number>): Float32Array[] {
  const own = TISSUES.map((name) =>
    probabilities ? valuesOf(probabilities[name], 0, false) : new Float32Array(ids.length),
  );
  let maps = own;
  const [csf, grey, white] = own;
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    const g = grey[at];
    const w = white[at];
    const likeliest = csf[at] + g + w > 0 ? likeliestOf(g, w) : 0;
    if (id === likeliest) continue;
    if (probabilities && maps === own) maps = own.map((values) => values.slice());
    for (let n = 0; n < maps.length; n++) maps[n][at] = +(id === n + 1);
  }
  return maps;
}

const known = new WeakMap<Atlas, Float32Array[]>();

function ofTissue(anatomy: Anatomy): Float32Array[] {
  const maps = known.get(anatomy.tissue) ?? agreeing(anatomy, anatomy.tissue.ids);
  known.set(anatomy.tissue, maps);
  return maps;
}

/** How much of each voxel each tissue is. */
export function tissueShares(anatomy: Anatomy): Record<Tissue, Volume> {
  const maps = ofTissue(anatomy);
  const [csf, grey, white] = maps.map((values) => imageLike(anatomy.corrected, values));
  return { csf, grey, white };
}

/** Before the cortex is known. */
export function greyAndWhite(anatomy: Anatomy, [, grey, white] = ofTissue(anatomy)): Shares {
  return { grid: anatomy.tissue.grid, header: anatomy.tissue.header, grey, white };
}

/** The cortex is grey matter whatever its class. The voxels around it keep their part of it. */
export function cortexShares(anatomy: Anatomy): Shares {
  const [{ ids }, cortex] = [anatomy.tissue, anatomy.cortex.ids];
  const region = new Uint8Array(ids.length);
  let painted: LabelArray | undefined;
  for (let at = 0; at < ids.length; at++) {
    if (cortex[at] || ids[at] !== GREY) region[at] = 1;
    if (cortex[at] && ids[at] !== GREY) (painted ??= ids.slice())[at] = GREY;
  }
  return { ...greyAndWhite(anatomy, painted && agreeing(anatomy, painted)), region };
}

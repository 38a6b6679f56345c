import type { Image } from '../display/upright.ts';
import { Problem } from '../problem.ts';
import { UNSCALED } from '../volume.ts';
import type { Levels } from './levels.ts';

export const [BONE, METAL] = [1, 2];

/** What the thresholds alone make of each voxel. */
export function idsByValue({ data, scale }: Image, { threshold, metal }: Levels): Uint8Array {
  const [{ slope, intercept }, ids] = [scale, new Uint8Array(data.length)];
  for (let at = 0; at < ids.length; at++) {
    const value = data[at] * slope + intercept;
    if (value >= threshold) ids[at] = value >= metal ? METAL : BONE;
  }
  return ids;
}

/** The image as it would be if a mask on its grid were true. Where the two agree, its edges stay. */
export function madeToFit(image: Image, levels: Levels, ids: Uint8Array): Image {
  const [{ slope, intercept }, found] = [image.scale, idsByValue(image, levels)];
  const { soft, threshold, dense, metal } = levels;
  const standIns = [soft, Math.max(dense, threshold), metal + (dense - soft)];
  const data = new Float32Array(ids.length);
  let [bone, agreed] = [0, 0];
  for (let at = 0; at < ids.length; at++) {
    data[at] = ids[at] === found[at] ? image.data[at] * slope + intercept : standIns[ids[at]];
    if (ids[at] !== BONE) continue;
    bone++;
    if (found[at]) agreed++;
  }
  if (agreed > bone / 3) return { grid: image.grid, data, scale: UNSCALED };
  throw new Problem(
    'The bone mask is empty there, or does not lie on its bone.',
    'Give a mask together with the image that it was made from, or aligned to.',
  );
}

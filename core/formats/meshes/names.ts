import type { Side } from '../../labels/mirror.ts';
import type { SurfaceState } from '../../mesh/stored.ts';

const fileName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** As FreeSurfer and SUMA (lh), Workbench (.L.) and BIDS (hemi-L) name a hemisphere. */
export function sideNamed(path: string): Side | undefined {
  const found = /(?:^|[._-])([lr])h[._-]|\.([lr])\.|hemi-([lr])/i.exec(fileName(path));
  const letter = found?.slice(1).join('').toLowerCase();
  return letter ? (letter === 'l' ? 'left' : 'right') : undefined;
}

/** An inflated white surface is inflated, so the shapes come before the depths. */
const STATE_WORDS: [SurfaceState, RegExp][] = [
  ['sphere', /^(q?sphere|spherical)$/],
  ['flat', /^flat$/],
  ['inflated', /^(inf|(very|semi)?inflated)$/],
  ['white', /^(white|smoothwm|graywhite)$/],
  ['mid', /^(mid|midthickness|graymid)$/],
  ['pial', /^(pial|gray)$/],
];

/** The state that a file's name, or its metadata's words, tell. */
export function stateNamed(path: string): SurfaceState | undefined {
  const words = fileName(path)
    .toLowerCase()
    .split(/[^a-z]+/);
  return STATE_WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}

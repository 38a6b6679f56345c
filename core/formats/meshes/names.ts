import type { Side } from '../../labels/mirror.ts';
import type { SurfaceState } from '../../mesh/stored.ts';

const fileName = (path: string): string => path.replace(/^.*[\\/]/, '').toLowerCase();

const SIDE_WORD = /(?<![a-z0-9])(lh|rh|left|right)(?![a-z])|(?:^|\.)([lr])\.|hemi-([lr])/g;

/** As FreeSurfer and SUMA (lh), Workbench (.L.) and BIDS (hemi-L) name one hemisphere, or in full. */
export function sideNamed(path: string): Side | undefined {
  const found = [...fileName(path).matchAll(SIDE_WORD)];
  const letters = new Set(found.map((groups) => groups.slice(1).join('')[0]));
  return letters.size === 1 ? (letters.has('l') ? 'left' : 'right') : undefined;
}

/** An inflated white surface is inflated, so the shapes come before the depths. */
const STATE_WORDS: [SurfaceState, RegExp][] = [
  ['sphere', /\b(q?sphere|spherical)\b/],
  ['flat', /\bflat\b/],
  ['inflated', /\b(inf(?= \d| \.|$)|(very|semi)?inflated)\b/],
  ['white', /\b(white(?! matter)|smoothwm|graywhite)\b/],
  ['mid', /\b(mid(?= surf| [lr]h| left| right| \.|$)|midthickness|graymid)\b/],
  ['pial', /\b(pial|gray surface)\b/],
];

/** The state that a file's name tells. Those of structures, such as inf_colliculus, tell none. */
export function stateNamed(path: string): SurfaceState | undefined {
  const words = fileName(path).match(/[a-z]+|\d+|\./g) ?? [];
  return STATE_WORDS.find(([, pattern]) => pattern.test(words.join(' ')))?.[0];
}

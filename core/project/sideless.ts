import type { Surface } from './surface.ts';

const SIDE_WORD = /(?<![^._\s-])(?:hemi-[lr]|[lr]h?|left|right)(?:[._\s-]+|$)/gi;

/** What the names of a left and a right hemisphere, or of their overlays, have in common. */
export function withoutSide(name: string): string {
  return name.replace(SIDE_WORD, '').replace(/[._\s-]+$/, '') || name;
}

/** A name that keeps its side when its end is cut off. */
export function sideFirst({ name, side }: Pick<Surface, 'name' | 'side'>): string {
  return side ? `${side === 'left' ? 'Left' : 'Right'}: ${withoutSide(name)}` : name;
}

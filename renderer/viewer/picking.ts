import { dot, minus } from '../../core/geometry/vectors.ts';
import { alongRay, firstHit, type Ray } from '../../core/mesh/ray.ts';
import type { Clip, Content } from './content.ts';

/** The stretch of a ray that a clip leaves. */
export function stretchOf({ fromMm, way }: Ray, clip?: Clip | null): [number, number] {
  if (!clip) return [0, Infinity];
  const [beyond, rate] = [dot(minus(fromMm, clip.atMm), clip.away), dot(way, clip.away)];
  const crossing = -beyond / rate;
  if (beyond > 0) return rate < 0 ? [crossing, Infinity] : [0, 0];
  return [0, rate > 0 ? crossing : Infinity];
}

/** Tells the part that is seen along a ray. What is translucent counts only with nothing solid behind it. */
export function pickAlong(whole: Ray, { parts, clip }: Content): void {
  const [start, end] = stretchOf(whole, clip);
  const ray = { ...whole, fromMm: alongRay(whole, start) };
  const found = parts.flatMap((part) => {
    const hit = part.pick && firstHit(part.mesh, ray);
    if (!hit || hit.distanceMm >= end - start) return [];
    return { part, hit: start > 0 && part.capped && hit.leaves ? { ...hit, distanceMm: 0 } : hit };
  });
  found.sort((a, b) => a.hit.distanceMm - b.hit.distanceMm);
  const seen = found.find(({ part }) => part.opacity === 1) ?? found.at(0);
  seen?.part.pick?.(seen.hit, ray);
}

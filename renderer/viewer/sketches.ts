import { tryOnScopeDispose } from '@vueuse/core';
import { shallowReactive, watchEffect } from 'vue';
import type { Axis, Vec3 } from '../../core/geometry/affine.ts';

/** Lines in the world that are drawn over the views, each as seen along that view's normal. */
export interface Sketch {
  lines: Vec3[][];
  /** Points that can be dragged. */
  handles?: Vec3[];
  note?: { atMm: Vec3; text: string };
  views: (Axis | '3D')[];
  /** It leaves the slice, or is only a guide. */
  dashed?: boolean;
  tone?: 'measure' | 'guide' | 'cursor';
  /** In place of a tone's. */
  colour?: string;
  /** Its lines are thick, and its handles large. */
  bold?: boolean;
}

export const sketches = shallowReactive(new Map<() => Sketch[], Sketch[]>());

/** Within a component, until it is unmounted. */
export function showSketches(source: () => Sketch[]): void {
  tryOnScopeDispose(() => sketches.delete(source));
  watchEffect(() => sketches.set(source, source()));
}

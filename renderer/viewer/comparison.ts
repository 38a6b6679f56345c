import { computed, shallowRef } from 'vue';
import type { Coat } from '../../core/display/composite.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import type { Box } from '../../core/geometry/grid.ts';
import type { ImageLayer, LabelLayer } from '../../core/project/layer.ts';

export interface Mark {
  worldMm: Vec3;
  text: string;
  shape: 'ring' | 'cross';
}

/** What the views show in place of the layers: two images, in the space of one of them. */
export interface Comparison {
  /** Gives the views their extent, their slices and their origin. */
  space: ImageLayer;
  /** Where the cursor may go: anywhere in either image. */
  reachMm: Box;
  coats: Coat[];
  caption: string;
  marks: Mark[];
  labels: LabelLayer | undefined;
  /** The image that the Contrast tool and the status bar's value belong to. */
  image: ImageLayer;
  toImage: (worldMm: Vec3) => Vec3;
}

export const comparisonSource = shallowRef<() => Comparison | null>(() => null);
export const comparison = computed(() => comparisonSource.value());
export const comparedSpace = computed(() => comparison.value?.space);

/** The marks on the layers, while nothing is compared. */
export const layerMarks = shallowRef<Mark[]>([]);

import { computed } from 'vue';
import { sidesAreKnown } from '../../core/volume.ts';
import { stack, viewOf } from '../project/state.ts';
import { comparedSpace } from './comparison.ts';

/** The headers that the views' sides and origin rest on. */
export const shownHeaders = computed(() =>
  comparedSpace.value
    ? [comparedSpace.value.header]
    : stack.value.filter((layer) => viewOf(layer).visible).map(({ header }) => header),
);

/** False while a layer is shown whose header does not say where left is. */
export const sidesKnown = computed(() => shownHeaders.value.every(sidesAreKnown));

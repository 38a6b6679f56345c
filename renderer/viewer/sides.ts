import { computed } from 'vue';
import { sidesAreKnown } from '../../core/volume.ts';
import { stack, viewOf } from '../project/state.ts';

/** False while a layer is shown whose header does not say where left is. */
export const sidesKnown = computed(() =>
  stack.value.every((layer) => !viewOf(layer).visible || sidesAreKnown(layer.header)),
);

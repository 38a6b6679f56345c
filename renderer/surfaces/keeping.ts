import { computed, onScopeDispose, ref, watch, type ShallowRef } from 'vue';
import { areSame } from '../viewer/content.ts';
import { createMesher, type Mesher } from './mesher.ts';

const DELAY_MS = 150;

/** How many results are being made. */
export const making = ref(0);

/** Makes a result anew in a worker when what it rests on changes. Without a basis there is none. */
export function keepMade<Value>(
  result: ShallowRef<Value | null>,
  basis: () => unknown[] | false,
  make: (mesher: Mesher) => Promise<Value | null> | undefined,
): void {
  const mesher = createMesher();
  const steady = computed<unknown[] | false>((last) => {
    const next = basis();
    return last && next && areSame(next, last) ? last : next;
  });
  watch(
    steady,
    async (given, _, onCleanup) => {
      if (!given) return void (result.value = null);
      let current = true;
      onCleanup(() => ((current = false), mesher.stop()));
      making.value++;
      try {
        await new Promise((resolve) => setTimeout(resolve, DELAY_MS));
        const made = current ? await make(mesher) : null;
        if (current) result.value = made ?? null;
      } finally {
        if (current) mesher.stop();
        making.value--;
      }
    },
    { immediate: true },
  );
  onScopeDispose(() => (result.value = null));
}

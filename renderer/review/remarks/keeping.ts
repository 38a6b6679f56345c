import { useStorage } from '@vueuse/core';
import type { MaybeRefOrGetter, Ref } from 'vue';
import type { z } from 'zod';

/**
 * A value in the browser's storage, or in the page alone where that is closed. Other local pages
 * may share the storage, so what comes back is checked. Replace the value to change it.
 */
export function kept<Value extends object | string>(
  key: MaybeRefOrGetter<string>,
  schema: z.ZodType<Value>,
  empty: Value,
): Ref<Value> {
  function read(json: string): Value {
    try {
      return schema.parse(JSON.parse(json));
    } catch {
      return empty;
    }
  }
  return useStorage<Value>(key, empty, undefined, {
    serializer: { read, write: (value) => JSON.stringify(value) },
    onError: () => undefined,
    shallow: true,
    writeDefaults: false,
  });
}

import { computed, ref, shallowRef } from 'vue';
import type { LibraryResponses } from '../../core/api/library.ts';
import { call } from '../api/call.ts';

export const library = shallowRef<LibraryResponses['library']>({
  folder: '',
  templates: [],
  pairs: [],
});
export const chosenName = ref('');

export const chosen = computed(() => {
  const { templates } = library.value;
  return templates.find(({ name }) => name === chosenName.value) ?? templates.at(0);
});

export const templateChoices = computed(() =>
  library.value.templates.flatMap(({ name, problem }): [string, string][] =>
    problem ? [] : [[name, name]],
  ),
);

/** The command line or another window may have changed it. */
export async function refreshLibrary(): Promise<void> {
  library.value = await call('library', {});
}

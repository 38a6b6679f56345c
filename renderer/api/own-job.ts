import { onUnmounted, ref, type Ref } from 'vue';
import { cancelJob } from './jobs.ts';

/** The id of a dialog's running job, or the empty text. The job is cancelled when the dialog closes. */
export function useOwnJob(): Ref<string> {
  const running = ref('');
  onUnmounted(() => {
    if (running.value) void cancelJob(running.value);
    running.value = '';
  });
  return running;
}

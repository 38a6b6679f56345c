import { shallowRef, watch, type ShallowRef } from 'vue';
import type { Report } from '../../../core/api/operation.ts';
import { messageOf } from '../../../core/problem.ts';
import { call, plain } from '../../api/call.ts';
import { cancelJob } from '../../api/jobs.ts';
import { requireStored } from '../../project/exporting.ts';
import { history, labelLayer, moment, project, viewOf } from '../../project/state.ts';

/** The label layer's check at the usual limits, for as long as the caller lives. Null while it runs. */
export function followCheck(): ShallowRef<Report | null> {
  const report = shallowRef<Report | null>(null);
  watch(
    [labelLayer, project, history, moment],
    async ([layer], _, onCleanup) => {
      report.value = null;
      if (!layer) return;
      const [job, stop] = [crypto.randomUUID(), new AbortController()];
      onCleanup(() => (stop.abort(), void cancelJob(job)));
      const request = {
        job,
        operation: 'labels.check',
        layer: layer.id,
        parameters: plain(viewOf(layer).sides),
      };
      const result = await requireStored()
        .then(() => call('runOperation', request))
        .catch((error: unknown) => ({ report: { lines: [], warnings: [messageOf(error)] } }));
      if (!stop.signal.aborted) report.value = result.report;
    },
    { immediate: true },
  );
  return report;
}

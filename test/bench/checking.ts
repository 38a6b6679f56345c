import { join } from 'node:path';
import { ANY_FILE } from '../../main/files/scope.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { earbarJson } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';

const TISSUE = join(data.nmt, 'NMT_v2.0_sym/NMT_v2.0_sym_segmentation.nii.gz');

export async function* checking(): AsyncGenerator<Figure> {
  const pool = new Pool();
  const paths = [data.sarm, data.charm, TISSUE];
  const [sarm, charm, tissue] = await pool.run('importFiles', { scope: ANY_FILE, paths });
  const seconds = async (work) => median(await repeat(5, () => timeMs(work))) / 1000;
  const asJob = (packed, others) =>
    seconds(() =>
      pool.run('runOnLayer', {
        operation: 'labels.check',
        parameters: {},
        layer: 1,
        packed,
        others,
      }),
    );
  const target = { unit: 's', atMost: 3 };
  yield { what: 'Check SARM, as a job', value: await asJob(sarm, {}), ...target };
  yield {
    what: 'Check SARM with its tissue classes, as a job',
    value: await asJob(sarm, { tissue: [tissue] }),
    ...target,
  };
  yield {
    what: 'Check CHARM with its tissue classes, as a job',
    value: await asJob(charm, { tissue: [tissue] }),
    unit: 's',
  };
  yield {
    what: 'Check SARM, as a command that also reads its six levels',
    value: await seconds(() => earbarJson('labels', 'check', data.sarm)),
    unit: 's',
  };
}

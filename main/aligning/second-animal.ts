import { DEMO_DESCRIPTION, demoHead, TISSUE } from '../../core/demo/head.ts';
import { secondAnimal, shade } from '../../core/demo/second-animal.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { packImage, type PackedLayer } from '../project/packing.ts';
import { resampleVolume } from '../registration/resample.ts';
import { madeAs, packBrainMask } from './template.ts';

/** A scan to try aligning on, and the brain mask that makes the demo head a template. */
export function importSecondAnimal(_: undefined, context: Context): PackedLayer[] {
  const { t1, tissue } = demoHead();
  const { grid, toDemo } = secondAnimal();
  const header = newHeader(grid, DEMO_DESCRIPTION);
  const data = new Int16Array(resampleVolume(t1, toDemo, { grid, header }, 'linear', context).data);
  shade(data, grid);
  const brain = new Uint8Array(tissue.ids).map((id) => +(id > 0 && id <= TISSUE.white));
  return [
    packImage(newVolume(grid, data, header), madeAs('Synthetic animal 2')),
    packBrainMask(tissue, brain, 'Synthetic brain mask'),
  ];
}

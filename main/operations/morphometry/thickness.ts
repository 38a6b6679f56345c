import { rounded } from '../../../core/wording.ts';
import { operation } from '../operation.ts';
import { CORTEX_PARAMETERS, CORTEX_PORTS, measuredCortex } from './cortex.ts';

export const thickness = operation({
  id: 'thickness',
  title: 'Cortical thickness',
  summary: 'Map the thickness of the cortex in mm from tissue classes, also where two banks touch.',
  paper: 'Seidlitz et al. (2018), NeuroImage 170:121, sections 2.8 and 3.10',
  onScan: true,
  product: 'Thickness',
  inputs: CORTEX_PORTS,
  outputs: { out: 'volume' },
  extras: {
    curvature: {
      label: 'Curvature',
      summary: "Write the mid surface's mean curvature per mm, which is positive in sulci.",
    },
    area: {
      label: 'Area',
      summary: 'Write the mm² of the mid surface that each voxel stands for.',
    },
  },
  parameters: CORTEX_PARAMETERS,
  run(inputs, parameters, context) {
    const { cortex, report } = measuredCortex(inputs, parameters, context);
    const { medianThicknessMm, volumeMm3, areaMm2 } = cortex.summary;
    report.lines.push(
      `The cortex has ${rounded(volumeMm3, 0)} mm³ and ${rounded(areaMm2, 0)} mm², and a median thickness of ${rounded(medianThicknessMm, 2)} mm.`,
    );
    return {
      outputs: { out: cortex.thickness },
      extras: {
        curvature: () => ({ kind: 'volume', value: cortex.curvature }),
        area: () => ({ kind: 'volume', value: cortex.area }),
      },
      data: cortex.summary,
      report,
    };
  },
});

import { PUTAMEN, REGION } from '../../core/demo/head.ts';
import { viewSchema } from '../../core/project/view.ts';

const [x, y, z] = PUTAMEN.centreMm;

/** The atlas over the T1, at the left putamen. Layers are numbered as importDemo lists them. */
export const DEMO_VIEW = viewSchema.parse({
  layers: {
    1: { range: [0, 1000] },
    2: { visible: false, range: [0, 1000] },
    3: { visible: false, range: [-500, 1600] },
    4: { visible: false, opacity: 0.4 },
    5: { opacity: 0.4, activeLabel: REGION.putamen },
  },
  selectedLayer: 5,
  labelLayer: 5,
  cursorMm: [-x + 0.25, y + 0.25, z + 0.25],
});

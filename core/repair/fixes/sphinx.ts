import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { fromRows } from '../../geometry/affine.ts';
import { repair, requireSides } from '../repair.ts';
import { moved } from '../spaces.ts';

export const sphinx = repair({
  id: 'header.sphinx',
  title: 'Sphinx position',
  summary:
    "Turn the header of an animal that lay on its belly and looked along the bore. No voxel changes, nor does handedness. The default is FreeSurfer's --sphinx, and --entered prone turns as AFNI's desphinxify does with RIP.",
  effect: 'moves',
  parameters: z.object({
    position: field(z.enum(['head-first', 'feet-first']).default('head-first'), {
      label: 'Position',
      summary:
        "Head-first, the default, if the nose points to the header's S. Feet-first if it points to I, as when the scanner was told head first and the animal went in feet first.",
    }),
    entered: field(z.enum(['supine', 'prone']).default('supine'), {
      label: 'Entered as',
      summary:
        "What the scanner was told. The crown points to the header's A after supine, the default, and to P after prone.",
    }),
  }),
  space(subject, { position, entered }) {
    requireSides(subject);
    const [nose, crown] = [position === 'head-first' ? 1 : -1, entered === 'supine' ? 1 : -1];
    // Right follows from the other two, as a turn keeps handedness.
    const turn = fromRows([
      [-nose * crown, 0, 0, 0],
      [0, 0, nose, 0],
      [0, crown, 0, 0],
    ]);
    return moved(subject, turn);
  },
});

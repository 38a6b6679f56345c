import { IDENTITY } from '../../core/geometry/affine.ts';
import { proposalFrom } from '../../core/planning/frames.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import type { Alignment } from '../../core/project/alignment.ts';
import { confirmAction } from '../common/dialogs.ts';
import { alignments, layers } from '../project/state.ts';
import { editPlan } from './editing.ts';

const NMT_SPACE = 'NMT2';

const latestOf = (scan: number): Alignment | undefined =>
  alignments.value.findLast(({ setup }) => setup.scan === scan);

/** From the scan's last alignment if that is to NMT v2, or from the scan itself if it lies in that space. */
export function proposalFor(scan: number): Plan['proposal'] {
  const latest = latestOf(scan);
  if (latest?.fixed.header.space === NMT_SPACE) return proposalFrom(latest.affine, latest.id);
  const { header } = layers.value.find(({ id }) => id === scan) ?? {};
  return header?.space === NMT_SPACE ? proposalFrom(IDENTITY, null) : null;
}

/** A template's file need not name its space, so the user can vouch for it. */
export async function proposeFrame({ scan }: Plan): Promise<void> {
  const latest = latestOf(scan);
  let proposal = proposalFor(scan);
  if (!proposal) {
    if (!latest) {
      throw new Problem(
        'The scan has no alignment to NMT v2.',
        'Align it in the Align workspace and accept the result, or click the landmarks.',
      );
    }
    const { template } = latest.names;
    const text = `The header of ${template} does not say so. With any other template, ear-bar zero would be in the wrong place.`;
    if (!(await confirmAction(`Is ${template} in NMT v2 space?`, text, 'It is'))) return;
    proposal = proposalFrom(latest.affine, latest.id);
  }
  editPlan('Propose the frames', { proposal });
}

import { html } from '../../core/formats/html.ts';
import type { LandmarkErrors } from '../../core/quality/landmarks.ts';
import type { Template } from '../../core/template.ts';
import type { Assessment, Registration } from '../../core/transform/registration.ts';
import type { Volume } from '../../core/volume.ts';
import type { Carried } from './carry.ts';
import { describeView } from './in-view.ts';
import { keyFigures, largestChanges } from './qc-figures.ts';
import { list, qcDocument, sideDoubts, verdictBox } from './qc-frame.ts';
import { qcPictures } from './qc-pictures.ts';

export interface QcSubject {
  name: string;
  scan: Volume;
  template: Template;
  /** The template's image that the scan was laid on. */
  fixed: Volume;
  registration: Registration;
  carried: Carried;
  errors?: LandmarkErrors;
  notes: string[];
}

const VERDICTS: Record<Assessment['verdict'], [string, string]> = {
  good: [
    'The alignment is good',
    'It passed every automatic check. Look through the slices before you rely on it.',
  ],
  doubtful: ['The alignment is doubtful', 'Do not use it unless the slices below look right.'],
  failed: ['The alignment failed', 'Do not use the mask, the atlases or the transform.'],
};

function method({ found, transform }: Registration): string {
  const kind = found.movingIsStripped ? 'a stripped brain' : 'a whole head';
  const contrast = found.sameContrast ? "the template's contrast" : 'another contrast';
  const metric = found.metric === 'mi' ? 'mutual information' : 'local correlation';
  return `The scan was taken for ${kind} with ${contrast}, and aligned by ${metric}, ${transform.warps ? 'with' : 'without'} a warp.`;
}

export function qcPage(subject: QcSubject): string {
  const { name, scan, template, fixed, registration, carried, errors, notes } = subject;
  const { assessment } = registration;
  const [title, advice] = VERDICTS[assessment.verdict];
  const doubts = [...assessment.reasons, ...describeView(carried.brainChange), ...sideDoubts(scan)];
  const hasChanges = registration.transform.warps !== null && assessment.verdict !== 'failed';
  return qcDocument(
    `${name}: ${assessment.verdict}`,
    html`<header>
        <h1>${name} <span>aligned to ${template.name}</span></h1>
        ${verdictBox(assessment.verdict, [title, advice], doubts)}
        ${keyFigures(registration, carried, errors)}
      </header>
      ${qcPictures(scan, template, fixed, carried)} ${hasChanges ? largestChanges(carried) : []}
      <section>
        <h2>Notes</h2>
        ${list([method(registration), ...notes])}
      </section>`,
  );
}

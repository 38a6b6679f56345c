import { createHash } from 'node:crypto';
import { html, type Markup } from '../../core/formats/html.ts';
import type { LandmarkErrors } from '../../core/quality/landmarks.ts';
import type { Template } from '../../core/template.ts';
import type { Assessment, Registration } from '../../core/transform/registration.ts';
import { sidesAreKnown, type Volume } from '../../core/volume.ts';
import { VERSION } from '../installation.ts';
import type { Carried } from './carry.ts';
import { describeView } from './in-view.ts';
import { keyFigures, largestChanges } from './qc-figures.ts';
import { qcPictures } from './qc-pictures.ts';
import { QC_STYLE } from './qc-style.ts';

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

const NO_SIDES = "The scan's header does not say which side is left, so L and R may be swapped.";

const list = (texts: readonly string[]): Markup[] =>
  texts.length > 0
    ? [
        html`<ul>
          ${texts.map((text) => html`<li>${text}</li>`)}
        </ul>`,
      ]
    : [];

function method({ found, transform }: Registration): string {
  const kind = found.movingIsStripped ? 'a stripped brain' : 'a whole head';
  const contrast = found.sameContrast ? "the template's contrast" : 'another contrast';
  const metric = found.metric === 'mi' ? 'mutual information' : 'local correlation';
  return `The scan was taken for ${kind} with ${contrast}, and aligned by ${metric}, ${transform.warps ? 'with' : 'without'} a warp.`;
}

/** One page that needs no other file, makes no request and runs no script. */
export function qcPage(subject: QcSubject): string {
  const { name, scan, template, fixed, registration, carried, errors, notes } = subject;
  const { assessment } = registration;
  const [title, advice] = VERDICTS[assessment.verdict];
  const doubts = [
    ...assessment.reasons,
    ...describeView(carried.brainChange),
    ...(sidesAreKnown(scan.header) ? [] : [NO_SIDES]),
  ];
  const hasChanges = registration.transform.warps !== null && assessment.verdict !== 'failed';
  const style = createHash('sha256').update(QC_STYLE).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'sha256-${style}'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${name}: ${assessment.verdict}</title>
        ${{ markup: `<style>${QC_STYLE}</style>` }}
      </head>
      <body>
        <header>
          <h1>${name} <span>aligned to ${template.name}</span></h1>
          <div class="verdict ${assessment.verdict}">
            <h2>${title}</h2>
            <p>${advice}</p>
            ${list(doubts)}
          </div>
          ${keyFigures(registration, carried, errors)}
        </header>
        ${qcPictures(scan, template, fixed, carried)} ${hasChanges ? largestChanges(carried) : []}
        <section>
          <h2>Notes</h2>
          ${list([method(registration), ...notes])}
        </section>
        <footer>
          Positions are RAS millimetres in the template's space, and the animal's left is on the
          left. Made by Earbar ${VERSION}, a research tool and not a medical device.
        </footer>
      </body>
    </html>`.markup;
}

import { createHash } from 'node:crypto';
import { html, type Markup } from '../../core/formats/html.ts';
import type { Verdict } from '../../core/transform/transform.ts';
import { sidesAreKnown, type Volume } from '../../core/volume.ts';
import { VERSION } from '../installation.ts';
import { QC_STYLE } from './qc-style.ts';

const NO_SIDES = "The scan's header does not say which side is left, so L and R may be swapped.";
const POSITIONS =
  "Positions are RAS millimetres in the template's space, and the animal's left is on the left.";

export const sideDoubts = ({ header }: Volume): string[] =>
  sidesAreKnown(header) ? [] : [NO_SIDES];

export const list = (texts: readonly string[]): Markup[] =>
  texts.length > 0
    ? [
        html`<ul>
          ${texts.map((text) => html`<li>${text}</li>`)}
        </ul>`,
      ]
    : [];

export function verdictBox(verdict: Verdict, [title, advice]: string[], doubts: string[]): Markup {
  return html`<div class="verdict ${verdict}">
    <h2>${title}</h2>
    <p>${advice}</p>
    ${list(doubts)}
  </div>`;
}

/** Each is a name, a value and a note. */
export function figureList(figures: readonly string[][]): Markup {
  return html`<dl>
    ${figures.map(
      ([name, value, note]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}<small>${note}</small></dd>
        </div>`,
    )}
  </dl>`;
}

/** One page that needs no other file, makes no request and runs no script. */
export function qcDocument(
  title: string,
  body: Markup,
  { style = '', footer = POSITIONS } = {},
): string {
  const hash = createHash('sha256')
    .update(QC_STYLE + style)
    .digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${{ markup: `<style>${QC_STYLE}${style}</style>` }}
      </head>
      <body>
        ${body}
        <footer>
          ${footer} Made by Earbar ${VERSION}, a research tool and not a medical device.
        </footer>
      </body>
    </html>`.markup;
}

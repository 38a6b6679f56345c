import { html, type Markup } from '../../formats/html.ts';
import { fingerprintOf } from '../export/fingerprint.ts';
import { headFrame } from '../frames.ts';
import { sideAt } from '../line.ts';
import { chosenFindings, findingsOf, type Finding, type Study } from '../study.ts';
import { structureName } from '../targets.ts';
import { framed, PICTURE_MM, PIXELS_IN_MM, type PngEncoder } from './drawing.ts';
import { layoutOf } from './layout.ts';
import { overheadPicture } from './overhead.ts';
import { slicePictures } from './slices.ts';
import { SHEET_STYLE } from './style.ts';

export interface Press {
  encode: PngEncoder;
  /** Earbar's. */
  version: string;
}

function aimOf({ plan, anatomy }: Study, { trajectory: { structure }, readout }: Finding): string {
  const atlas = anatomy.labels.get(plan.atlas ?? 0);
  if (!atlas || !structure) return readout.targetName && `A point in ${readout.targetName}`;
  const how = { centre: 'Centre of', deepest: 'Deepest point of', none: 'Aimed at' };
  return `${how[structure.point ?? 'none']} the ${structureName(atlas, structure)}`;
}

function header(study: Study, finding: Finding): Markup {
  const [{ plan, scan }, { trajectory, readout }] = [study, finding];
  const [all, entered] = [findingsOf(study), sideAt(plan, readout.startMm)];
  const where = entered === 'midline' ? 'on the midline' : `on the ${entered.toUpperCase()}`;
  return html`<header>
    <div class="side ${readout.side}">
      <b>${readout.side.toUpperCase()}</b>
      <span>${entered === readout.side ? 'target and entry' : `target; entry ${where}`}</span>
    </div>
    <div>
      <h1 class="line"><small>Animal</small> ${plan.animal || html`<i></i>`}</h1>
      <p class="line name">${trajectory.name}</p>
      <p class="line aim">${aimOf(study, finding)}</p>
    </div>
    <div class="record">
      <p class="line">${plan.name}</p>
      <p class="line">Version <b>${plan.version}</b> · <b>${fingerprintOf(study)}</b></p>
      <p class="line">Trajectory ${all.indexOf(finding) + 1} of ${all.length}</p>
      <p class="line">Scan: ${scan.name}</p>
    </div>
  </header>`;
}

function pictures(study: Study, finding: Finding, tallMm: number, { encode }: Press): Markup {
  const size = [PICTURE_MM, tallMm].map((each) => Math.floor(each * PIXELS_IN_MM));
  const all = [...slicePictures(study, finding, size), overheadPicture(study, finding, size)];
  const { plan, anatomy } = study;
  const legend = [
    '○ target',
    plan.trajectories.length > 1 && '× other entry',
    plan.screws.length > 0 && '+ screw',
    'figures: depth',
    finding.trajectory.structure && 'bold: its structure',
    plan.hazards.length > 0 && 'hatched: avoid',
    anatomy.skull && (plan.skull?.estimate ? 'broken white: ESTIMATED skull' : 'white: skull'),
    `dashed: midline and ${headFrame(plan).id === 'scan' ? 'origin' : 'ear bars'}`,
  ];
  return html`<section class="pictures">
    <div>${all.map((picture) => framed(plan, picture, encode))}</div>
    <p class="line">${legend.filter(Boolean).join(' · ')}</p>
  </section>`;
}

function page(study: Study, finding: Finding, press: Press): Markup {
  const { plan } = study;
  const { above, pictureMm, below } = layoutOf(study, finding);
  return html`<article
    class="sheet"
    data-side="${finding.readout.side}"
    data-version="${plan.version}"
    data-fingerprint="${fingerprintOf(study)}"
  >
    ${[header(study, finding), ...above, pictures(study, finding, pictureMm, press), ...below]}
    <footer>
      <p>
        <b>For research use only.</b> Earbar ${press.version} is not a medical device. Check the
        side and every number before use.
      </p>
      <p class="sign">Checked by <i></i> Date <i></i></p>
    </footer>
  </article>`;
}

/** A document without scripts or links, with one page for that trajectory or for each. */
export function sheetOf(study: Study, press: Press, trajectory?: string): string {
  const pages = chosenFindings(study, trajectory).map((finding) => page(study, finding, press));
  const { animal, name, version } = study.plan;
  const { markup } = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <title>${[animal, name, `version ${version}`].filter(Boolean).join(', ')}</title>
        ${{ markup: `<style>${SHEET_STYLE}</style>` }}
      </head>
      <body>
        ${pages}
      </body>
    </html>`;
  return `${markup.replace(/\n\s+/g, '\n')}\n`;
}

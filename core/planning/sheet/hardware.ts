import { html, type Markup } from '../../formats/html.ts';
import { counted, rounded } from '../../wording.ts';
import { readIn, SCALES } from '../coordinates.ts';
import { frameIn } from '../frames.ts';
import { holeName } from '../hardware/chamber.ts';
import type { BoneUnder, Hole } from '../readouts.ts';
import { screwsOf, type Finding, type Study } from '../study.ts';
import { degrees, figure, mm, settled, signedMm } from './figures.ts';
import { HEADING_MM, ROW_MM, type Block } from './measuring.ts';
import { row } from './tables.ts';

type Fitted = NonNullable<Finding['chamber']>;

const [LINES, BRIEF_LINES] = [6, 3];

const boneText = ({ leastMm, mostMm }: BoneUnder): string => `${mm(leastMm)}–${mm(mostMm)}`;
const lengthIn = ({ spans }: Hole): number =>
  settled(spans.reduce((sum, { fromMm, toMm }) => sum + toMm - fromMm, 0));

/** From above, with the grid's its front up. Each hole is a dot of a path, as there may be thousands. */
function gridMap({ holes, profile }: Fitted, sideMm: number): Markup {
  const radius = profile.innerDiameterMm / profile.pitchMm / 2 + 0.3;
  const dots = (reaching: boolean): string =>
    holes
      .filter(({ spans }) => spans.length > 0 === reaching)
      .map((hole) => `M${hole.column} ${-hole.row}h0`)
      .join('');
  const [half, edge] = [1.03 * radius, radius].map((each) => rounded(each));
  const box = `-${half} -${half} ${2 * +half} ${2 * +half}`;
  return html`<svg
    class="grid"
    width="${rounded(sideMm)}mm"
    height="${rounded(sideMm)}mm"
    viewBox="${box}"
  >
    <path d="M-${edge} 0H${edge}M0 -${edge}V${edge}" class="axes" />
    <circle r="${edge}" />
    <path d="${dots(false)}" class="idle" />
    <path d="${dots(true)}" class="reaching" />
  </svg>`;
}

function holeLine(title: string, hole: Hole): Markup {
  const dura = hole.duraMm === null ? 'no dura' : `dura ${mm(hole.duraMm)}`;
  const spans = hole.spans.map(({ fromMm, toMm }) => `${mm(fromMm)}–${mm(toMm)}`).join(', ');
  return html`${title} <b>${holeName(hole)}</b>: ${dura}${spans && `, within it ${spans}`} mm`;
}

/** The first two say the most. */
function chamberLines(chamber: Fitted): Markup[] {
  const { profile, turnDeg, holes, goal } = chamber;
  const reaching = holes.filter(({ spans }) => spans.length > 0);
  const middle = holes.find((hole) => hole.column === 0 && hole.row === 0);
  const [longest] = reaching.toSorted((a, b) => lengthIn(b) - lengthIn(a));
  const count = figure('holes-reaching', String(reaching.length));
  return [
    ...(goal
      ? [html`<b>${count} of ${counted(holes.length, 'hole')}</b> (●) reach the ${goal}.`]
      : []),
    html`Chamber Ø ${rounded(profile.innerDiameterMm)} mm. Depths from its top,
    ${rounded(profile.heightMm)} mm above the entry.`,
    html`Grid of ${rounded(profile.pitchMm)} mm, turned ${degrees(turnDeg)} clockwise; seen from
    above, its front up.`,
    ...(middle ? [holeLine('Middle hole', middle)] : []),
    ...(longest && longest !== middle ? [holeLine('Longest way', longest)] : []),
  ];
}

function screwRows(study: Study, lines: number): Markup[] {
  const all = screwsOf(study);
  const shown = all.slice(0, all.length < lines ? all.length : lines - 2);
  const rows = shown.map(({ screw, site, warnings }) => {
    const at = readIn(frameIn(study.plan), site?.atMm ?? screw.atMm);
    const cells = [...SCALES.map((scale) => signedMm(at[scale])), site ? boneText(site.bone) : ''];
    return row([...cells, screw.name], warnings.length > 0);
  });
  const rest = all.length - shown.length;
  return rest ? [...rows, row(['', '', '', '', `${rest} more`])] : rows;
}

/** The craniotomy, the chamber and the plan's screws, or nothing if there are none. */
export function hardwareBlock(
  study: Study,
  { trajectory, craniotomy, chamber }: Finding,
  isBrief: boolean,
): Block {
  const most = isBrief ? BRIEF_LINES : LINES;
  const across = rounded(trajectory.craniotomyDiameterMm);
  const bone = study.plan.skull?.estimate ? 'estimated bone' : 'bone';
  const opening =
    craniotomy &&
    html`Craniotomy <b>Ø ${figure('craniotomy', across)} mm</b>, through
      ${boneText(craniotomy.bone)} mm of ${bone}.`;
  const [lines, screws] = [
    [...(opening ? [opening] : []), ...(chamber ? chamberLines(chamber) : [])].slice(0, most),
    screwRows(study, most),
  ];
  if (lines.length + screws.length === 0) return { markup: '', heightMm: 0 };
  const left = html`<section>
    <h2>${[craniotomy && 'Craniotomy', chamber && 'Chamber'].filter(Boolean).join(', ')}</h2>
    ${chamber ? gridMap(chamber, most * ROW_MM) : ''}
    ${lines.map((text) => html`<p class="line">${text}</p>`)}
  </section>`;
  const right = html`<section>
    <h2>Screws <small>mm, with the ${bone} under each</small></h2>
    <table class="rows screws">
      <tr>
        ${['AP', 'ML', 'DV', 'Bone', 'Name'].map((head) => html`<th>${head}</th>`)}
      </tr>
      ${screws}
    </table>
  </section>`;
  const { markup } = html`<div class="pair">${lines[0] ? left : ''}${screws[0] ? right : ''}</div>`;
  const rows = chamber ? most : Math.max(lines.length, screws.length && screws.length + 1);
  return { markup, heightMm: HEADING_MM + rows * ROW_MM };
}

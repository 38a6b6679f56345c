import { html, type Markup } from '../../formats/html.ts';
import { postureAt } from '../arm.ts';
import { leanOf, SCALES, scalesOf, WAYS, type Scale } from '../coordinates.ts';
import type { Plan } from '../plan.ts';
import type { Scales } from '../profiles.ts';
import type { Readings, Readout } from '../readouts.ts';
import { degrees, figure, mm, shortened, signedMm, vernierDigits } from './figures.ts';
import { HEADING_MM, heightMm, PAGE_MM, type Block } from './measuring.ts';

export const SETTING_ROW_MM = 4.6;
export const TARGET_ROW_MM = 8.4;
const TOUCH_AGAIN =
  'Set the angles first, then touch the reference again. If it reads otherwise, add the move to what it does read.';
/** Several ways must fit one column's head. */
const SHORT: Partial<Record<string, string>> = {
  anterior: 'ant.',
  posterior: 'post.',
  dorsal: 'up',
  ventral: 'down',
};
const NONE = 'There are no readings. The warnings say why.';

/** Where the tip goes as a slide's reading grows. */
function growth({ arm }: Plan, { set }: Readings, scale: Scale): string {
  const { sense } = arm[scale];
  if (scale === 'dv') return sense > 0 ? 'draws back' : 'advances';
  const way = scalesOf(scale === 'ap' ? [0, 1, 0] : postureAt(set).ml);
  const mainly = SCALES.filter((each) => Math.abs(way[each]) > 0.45);
  const ways = mainly.map((each) => WAYS[each][+(sense * way[each] > 0)]);
  return ways.map((each) => (ways.length > 1 && SHORT[each]) || each).join(' ');
}

function slides(plan: Plan, readings: Readings): Markup[] {
  const { target, entry, reference } = readings.set;
  const digits = vernierDigits(plan);
  function row(name: string, title: string, values: Scales | null, print = mm): Markup {
    const cells = SCALES.map((scale) => {
      const cell = values && figure(`arm-${name}-${scale}`, print(values[scale], digits));
      return html`<td>${cell ?? html`<i></i>`}</td>`;
    });
    return html`<tr class="${name}">
      <th>${title}</th>
      ${cells}
    </tr>`;
  }
  const move = { ap: 0, ml: 0, dv: 0 };
  for (const scale of SCALES) move[scale] = target[scale] - reference[scale];
  const heads = SCALES.map(
    (scale) =>
      html`<th>${scale.toUpperCase()} <small>+ ${growth(plan, readings, scale)}</small></th>`,
  );
  return [
    html`<tr class="heads">
      <th>Slides, mm</th>
      ${heads}
    </tr>`,
    row('reference', `Reference: ${readings.referenceName}`, reference),
    ...(readings.touchAgain ? [row('touched', 'Touched again, it reads', null)] : []),
    row('move', 'Move, reference to target', move, signedMm),
    ...(entry ? [row('entry', 'Tip on the skull', entry)] : []),
    row('target', 'Tip at the target', target),
  ];
}

/** The arm's readings, as they can be set. */
export function settingBlock(plan: Plan, { readings }: Readout): Block {
  const name = shortened(plan.arm.name, 40);
  if (!readings) {
    const { markup } = html`<section>
      <h2>Set the arm</h2>
      <p class="none">${NONE}</p>
    </section>`;
    return { markup, heightMm: HEADING_MM + TARGET_ROW_MM };
  }
  const { set, exact, missMm, entryMissMm, onTheDay, touchAgain } = readings;
  const rows = slides(plan, readings);
  const atEntry =
    entryMissMm !== null && html` and the entry by ${figure('entry-miss', mm(entryMissMm, 2))} mm`;
  const turn = `The ML slide lies ${set.slide} the plane of the tilt.`;
  const steps = [set.tiltDeg || set.swivelDeg ? turn : '', touchAgain ? TOUCH_AGAIN : ''].join(' ');
  const { markup } = html`<section class="setting">
    <h2>
      Set the arm
      <small>${name}, ${onTheDay ? 'by the fiducials touched on the day' : 'as planned'}</small>
    </h2>
    <div class="pair">
      <div class="angles">
        <p>
          <small>Tilt from vertical</small><b>${figure('arm-tilt', degrees(set.tiltDeg, 2))}</b>
        </p>
        <p><small>Swivel</small><b>${figure('arm-swivel', degrees(set.swivelDeg, 2))}</b></p>
        <p class="lean">Probe${set.tiltDeg ? "'s" : ''} ${leanOf(set)}</p>
        <p class="rule">Swivel: 0° anterior, 90° right, 270° left</p>
      </div>
      <table>
        ${rows}
      </table>
    </div>
    <p>${steps}</p>
    <p class="line">
      Unrounded, the tilt is ${degrees(exact.tiltDeg)} and the swivel ${degrees(exact.swivelDeg)}.
      Rounding misses the target by ${figure('miss', mm(missMm, 2))} mm${atEntry || ''}.
    </p>
  </section>`;
  const tableMm = (rows.length - 1) * SETTING_ROW_MM + TARGET_ROW_MM;
  const linesMm = heightMm(steps, PAGE_MM.width) + heightMm('', PAGE_MM.width);
  return { markup, heightMm: HEADING_MM + tableMm + 1 + linesMm };
}

import { html, type Markup } from '../../formats/html.ts';
import type { Vec3 } from '../../geometry/affine.ts';
import { lengthOf } from '../../geometry/vectors.ts';
import { readIn, SCALES, SIGNS, wayOf } from '../coordinates.ts';
import { frameIn } from '../frames.ts';
import { mountOf } from '../mount.ts';
import type { Plan } from '../plan.ts';
import type { Chance } from '../readouts.ts';
import type { Finding } from '../study.ts';
import { degrees, figure, mm, settled, signedMm } from './figures.ts';
import { HEADING_MM, ROW_MM, type Block } from './measuring.ts';
import { SETTING_ROW_MM } from './setting.ts';

function pointRow(plan: Plan, title: string, worldMm: Vec3): Markup {
  const at = readIn(frameIn(plan), worldMm);
  const cells = SCALES.map((scale) => {
    const [value, way] = [signedMm(at[scale]), wayOf(scale, settled(at[scale]))];
    return html`<td>
      ${scale.toUpperCase()} <b>${figure(`${title.toLowerCase()}-${scale}`, value)}</b>
      <small>${way}</small>
    </td>`;
  });
  return html`<tr>
    <th>${title}</th>
    ${cells}
  </tr>`;
}

/** A sample never shows that a miss or a hit cannot happen. */
function chanceLine({ hit, goal }: Chance): Markup {
  const percent = Math.round(100 * hit);
  const text = percent > 99 ? 'Over 99%' : percent < 1 ? 'Under 1%' : `${percent}%`;
  const where = goal.startsWith('within') ? goal : `in ${goal}`;
  return html`<b data-figure="chance" data-value="${percent}">${text}</b> chance to end ${where}`;
}

function pathLines(plan: Plan, { readout, chance }: Finding): Markup[] {
  const { entry, targetDepthMm } = readout;
  const guess = plan.skull?.estimate ? ' (estimate)' : '';
  const halves = chance?.ellipsoid.axesMm.map((axis) => `±${mm(lengthOf(axis))}`).join(', ');
  return [
    ...(entry
      ? [
          html`<b>${figure('from-skull', mm(entry.fromSkullMm))} mm</b> from the skull,
            <b>${figure('from-dura', mm(entry.fromDuraMm))} mm</b> from the dura`,
          html`Bone <b>${figure('bone', mm(entry.boneMm))} mm</b>${guess},
            ${figure('drilled', mm(entry.drilledMm))} mm along the probe`,
          html`Incidence <b>${figure('incidence', degrees(entry.incidenceDeg, 0))}</b> from square
            on`,
        ]
      : [html`<b>${figure('from-start', mm(targetDepthMm))} mm</b> from the start`]),
    ...(chance ? [chanceLine(chance), html`95% of tips within ${halves ?? ''} mm`] : []),
  ];
}

/** The target and the entry in the plan's frame, and the way between them. */
export function positionBlock(plan: Plan, finding: Finding): Block {
  const { line, entry, startMm } = finding.readout;
  const [frame, fit] = [frameIn(plan), mountOf(plan).mount?.fit];
  const lines = [
    `Frame: ${frame.name}, ${frame.source}.`,
    `Origin: ${frame.origin}. ${SIGNS}.`,
    ...(fit
      ? [
          `${fit.residuals.length} fiducials fit to ${mm(fit.rmsMm, 2)} mm (RMS), and turn the head by ${degrees(fit.turnDeg)}.`,
        ]
      : []),
  ];
  const path = pathLines(plan, finding);
  const { markup } = html`<div class="pair position">
    <section>
      <h2>Coordinates <small>mm in the head, not on the arm</small></h2>
      <table>
        ${pointRow(plan, entry ? 'Entry' : 'Start', startMm)}
        ${pointRow(plan, 'Target', line.targetMm)}
      </table>
      ${lines.map((text) => html`<p class="line frame">${text}</p>`)}
    </section>
    <section>
      <h2>
        Path <small>to the target${plan.skull?.estimate ? ', by an estimated skull' : ''}</small>
      </h2>
      ${path.map((text) => html`<p class="line">${text}</p>`)}
    </section>
  </div>`;
  const tallerMm = Math.max(2 * SETTING_ROW_MM + lines.length * ROW_MM, path.length * ROW_MM);
  return { markup, heightMm: HEADING_MM + tallerMm };
}

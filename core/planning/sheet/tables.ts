import { html, type Markup } from '../../formats/html.ts';
import { times } from '../../geometry/vectors.ts';
import { counted, rounded, titled } from '../../wording.ts';
import { isTooClose, unmarkedOf } from '../cautions.ts';
import { gapText } from '../coordinates.ts';
import { crossingsAlong } from '../crossings.ts';
import type { Plan } from '../plan.ts';
import type { Readout } from '../readouts.ts';
import type { Finding, Study } from '../study.ts';
import { armDvAt, figure, mm, vernierDigits } from './figures.ts';
import { HEADING_MM, ROW_MM, type Block } from './measuring.ts';
import { condensed, contactStretches, depthStretches, nameOf } from './stretches.ts';

/** The contacts' heading and heads take the place of this many rows. */
const BETWEEN_ROWS = 3;
export const LEAST_ROWS = 7;
const FAR_MM = 200;

/** The last cell is text, and the others are numbers. */
function table(name: string, heads: string[], rows: Markup[], none: string): Markup {
  if (rows.length === 0) return html`<p class="line">${none}</p>`;
  return html`<table class="rows ${name}">
    <tr>
      ${heads.map((head) => html`<th>${head}</th>`)}
    </tr>
    ${rows}
  </table>`;
}

export function row(cells: (string | Markup)[], isBold = false): Markup {
  return html`<tr class="${isBold ? 'bold' : 'plain'}">
    ${cells.map((cell) => html`<td>${cell}</td>`)}
  </tr>`;
}

/** The last row says how far the target's label goes on below it. */
function depthRows({ plan, anatomy }: Study, readout: Readout, most: number): Markup[] {
  const { line, targetDepthMm, targetName } = readout;
  function cells(fromMm: number, toMm: number | null): (string | Markup)[] {
    const dv = armDvAt(plan, readout, fromMm);
    return [
      figure('depth-from', mm(fromMm)),
      toMm === null ? '' : figure('depth-to', mm(toMm)),
      dv === null ? '' : figure('depth-dv', mm(dv, vernierDigits(plan))),
    ];
  }
  const atlas = anatomy.labels.get(plan.atlas ?? 0);
  const onwards = { fromMm: line.targetMm, way: times(line.out, -1) };
  const below = atlas && targetName ? crossingsAlong(plan, atlas, onwards, FAR_MM).at(0) : null;
  const endMm = below ? targetDepthMm + (below.name === targetName ? below.toMm : 0) : null;
  const above = condensed(depthStretches(readout), most - 1);
  return [
    ...above.map((each) => row([...cells(each.from, each.to), nameOf(each)])),
    row([...cells(targetDepthMm, endMm), `► Target${targetName && `, in ${targetName}`}`], true),
  ];
}

function contactRows({ contacts }: Readout, most: number): Markup[] {
  return condensed(contactStretches(contacts), most).map((stretch) => {
    const ends = [...new Set([stretch.from, stretch.to])];
    const depths = ends.map((number) => mm(contacts[number - 1].depthMm));
    return row([ends.join('–'), depths.join(' to '), nameOf(stretch)]);
  });
}

/** Rounded down, so that none looks larger than it is. */
function clearanceRows(plan: Plan, { clearances }: Readout, most: number): Markup[] {
  const shown = clearances.slice(0, clearances.length > most ? most - 1 : most);
  const rows = shown.map((each) => {
    const [isClose, { kind, name, depthMm }] = [isTooClose(plan, each), each];
    const cells = [figure(`clearance-${kind}`, gapText(each.mm)), mm(depthMm)];
    return row(
      [
        ...cells,
        `${isClose ? '▲ ' : ''}${kind === 'trajectory' ? titled('Trajectory', name) : name}`,
      ],
      isClose,
    );
  });
  const next = clearances.at(shown.length);
  if (!next) return rows;
  const rest = `${clearances.length - shown.length} more`;
  return [...rows, row([`≥ ${gapText(next.mm)}`, '', rest], isTooClose(plan, next))];
}

/** The depths on the left, and the clearances and contacts on the right, in at most that many rows. */
export function tableBlock(study: Study, { readout, trajectory }: Finding, most: number): Block {
  const [{ plan }, { probe }] = [study, trajectory];
  const room = most - BETWEEN_ROWS;
  const wanted = Math.min(contactStretches(readout.contacts).length, Math.floor(room / 2));
  const clearances = clearanceRows(plan, readout, room - Math.max(1, wanted));
  const contacts = contactRows(readout, room - Math.max(1, clearances.length));
  const depths = depthRows(study, readout, most);
  const unmarked = unmarkedOf(plan).join(', ');
  const zero = `${plan.skull?.estimate ? 'estimated ' : ''}${readout.depthsFrom}`;
  const { markup } = html`<div class="pair tables">
    <section>
      <h2>Depths <small>mm along the planned line from the ${zero}</small></h2>
      ${table('depths', ['From', 'To', 'Arm DV', 'Structure'], depths, '')}
    </section>
    <section>
      <h2>
        Clearances
        <small
          >▲ &lt; ${rounded(plan.marginMm)} mm${unmarked && `; not checked: ${unmarked}`}</small
        >
      </h2>
      ${table('clearances', ['mm', 'At depth', 'From'], clearances, 'Nothing is marked to avoid.')}
      <h2>
        Probe
        <small
          >Ø ${rounded(probe.diameterMm)} mm,
          ${counted(probe.contacts, 'contact')}${probe.contacts > 1 ? ', 1 at the tip' : ''}</small
        >
      </h2>
      ${table('contacts', ['Contact', 'At depth', 'Structure'], contacts, '')}
    </section>
  </div>`;
  const right = BETWEEN_ROWS + Math.max(1, clearances.length) + contacts.length;
  return { markup, heightMm: HEADING_MM + (1 + Math.max(depths.length, right)) * ROW_MM };
}

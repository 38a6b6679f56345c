import { html, type Markup } from '../../../core/formats/html.ts';
import { counted } from '../../../core/wording.ts';
import { figureList, list, qcDocument } from '../../alignment/qc-frame.ts';
import { byUrgency, GROUP_FILES, type Member } from './group.ts';
import type { Kind } from './kinds.ts';
import { OUTLYING } from './outliers.ts';

const STYLE = `
.outlier { --tone: #f0b85a; }
a { color: #4cc9c0; } td a, td strong { font-weight: 600; }
td, th { vertical-align: middle; } td b { color: var(--tone); display: block; font-weight: 400; }
td:first-child { min-width: 9rem; } td:nth-child(n + 3) { overflow-wrap: normal; }
.slices { display: flex; gap: 2px; } .slices img { width: 5.5rem; }
.why { color: var(--muted); } .far { color: #f0b85a; font-weight: 600; }
tr.open td { border-bottom: 0; } td[colspan] { text-align: left; }
`;

const TITLES = { failed: 'Failed', outlier: 'Outlier', doubtful: 'Doubtful', good: 'Good' };

function rowOf(member: Member, { measures }: Kind): Markup {
  const { name, page, verdict, reasons, thumbnails, outlierScore } = member;
  const cells = measures.flatMap(({ name: measure, shown }) => {
    const [value, score = 0] = [member.measures[measure] ?? NaN, member.scores[measure]];
    if (!shown) return [];
    const text = Number.isFinite(value) ? (value / (shown.unit ?? 1)).toFixed(shown.digits) : '';
    if (Math.abs(score) <= OUTLYING) return html`<td>${text}</td>`;
    return html`<td class="far">${score < 0 ? '▼' : '▲'}&nbsp;${text}</td>`;
  });
  const title = html`<td>
    ${page ? html`<a href="${page}">${name}</a>` : html`<strong>${name}</strong>`}<b
      >${TITLES[verdict]}</b
    >
  </td>`;
  const why = (columns: number): Markup =>
    html`<td class="why" colspan="${columns}">${reasons.join(' ')}</td>`;
  if (verdict === 'failed')
    return html`<tr class="failed">
      ${title}${why(cells.length + 2)}
    </tr>`;
  const slices = thumbnails.map(
    (address) => html`<img alt="A slice of ${name}" src="${address}" />`,
  );
  return html`<tr class="${verdict} ${reasons.length > 0 ? 'open' : ''}">
      ${title}
      <td><div class="slices">${slices}</div></td>
      <td>${outlierScore?.toFixed(1) ?? ''}</td>
      ${cells}
    </tr>
    ${
      reasons.length > 0
        ? html`<tr>
            <td></td>
            ${why(cells.length + 2)}
          </tr>`
        : []
    }`;
}

export function indexPage(
  members: Member[],
  kind: Kind,
  template: string,
  warnings: string[],
): string {
  const scans = counted(members.length, 'scan');
  const notes = {
    failed: 'have no result',
    outlier: 'unlike the others',
    doubtful: 'have a warning',
    good: 'passed every check',
  };
  const counts = Object.entries(notes).map(([verdict, note]) => [
    TITLES[verdict as Member['verdict']],
    String(members.filter((each) => each.verdict === verdict).length),
    note,
  ]);
  const headings = kind.measures.flatMap(({ shown }) =>
    shown ? html`<th>${shown.title}</th>` : [],
  );
  const tables = [GROUP_FILES.table, GROUP_FILES.regions].map(
    (name) => html`<a href="${name}">${name}</a>`,
  );
  return qcDocument(
    `${scans} ${kind.done} ${template}`,
    html`<header>
        <h1>${scans} <span>${kind.done} ${template}</span></h1>
        ${figureList(counts)}
      </header>
      <section>
        <h2>Those that most need a look come first</h2>
        <p>
          The score says how many robust standard deviations a scan's farthest figure lies from the
          median. It takes three scans, and above ${OUTLYING} marks an outlier. All figures are in
          ${tables[0]} and ${tables[1]}.
        </p>
        <div class="scroll">
          <table>
            <tr>
              <th>Scan</th>
              <th></th>
              <th>Score</th>
              ${headings}
            </tr>
            ${byUrgency(members).map((member) => rowOf(member, kind))}
          </table>
        </div>
      </section>
      ${
        warnings.length > 0
          ? html`<section>
              <h2>Notes</h2>
              ${list(warnings)}
            </section>`
          : []
      }`,
    {
      style: STYLE,
      footer: "Slices are upright and at one scale, with the animal's left on the left.",
    },
  );
}

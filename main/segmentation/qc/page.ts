import { html, type Markup } from '../../../core/formats/html.ts';
import { quantile } from '../../../core/sampling.ts';
import type { Verdict } from '../../../core/transform/transform.ts';
import type { Volume } from '../../../core/volume.ts';
import { figureList, list, qcDocument, verdictBox } from '../../alignment/qc-frame.ts';
import { valuesOf } from '../../registration/resample.ts';
import type { Anatomy, Animal } from '../anatomy.ts';
import type { Figures } from '../figures.ts';
import { insideOf } from '../given.ts';
import { asMagnitude } from '../magnitude.ts';
import type { RegionMeasures } from '../morphometry/measures.ts';
import { wholeOf, type Segmentation } from '../pipeline.ts';
import { TISSUE_TABLE } from '../tissue/classes.ts';
import { countsByClass, histogram } from './histograms.ts';
import { PIAL_COLOUR, qcPictures, THICKNESS_GRADIENT, WHITE_COLOUR } from './pictures.ts';

export interface QcSubject {
  name: string;
  animal: Animal;
  result: Segmentation;
  verdict: Verdict;
  /** Why it is not good. */
  reasons: string[];
  figures?: Figures;
  notes: string[];
}

const VERDICTS: Record<Verdict, string[]> = {
  good: [
    'The segmentation is good',
    'It passed every automatic check. Look through the slices before you rely on it.',
  ],
  doubtful: ['The segmentation is doubtful', 'Do not use it unless the slices below look right.'],
  failed: ['The segmentation failed', 'The slices show how far it came.'],
};

const STYLE = `
dl div { max-width: 14rem; padding-inline: 0.6rem; }
.white { color: ${WHITE_COLOUR}; } .pial { color: ${PIAL_COLOUR}; }
.key { margin-right: 1.2rem; white-space: nowrap; } .key svg { width: 0.7rem; margin-right: 0.35rem; }
.bar { display: inline-block; width: 10rem; height: 0.7rem; background: ${THICKNESS_GRADIENT}; }
.chart svg { width: 100%; height: auto; }
.chart polygon { fill-opacity: 0.35; } .chart path { stroke: var(--muted); }
.chart text { fill: var(--muted); font-size: 11px; text-anchor: middle; }
`;
const THICKEST_SHOWN_MM = 5;
/** The coarsest level with at least so many regions is tabled. */
const FEWEST_REGIONS = 4;

function keyFigures(figures: Figures, { findings }: Segmentation): Markup {
  const volume = (name: string, mm3: number): string[] => [
    name,
    `${(mm3 / 1000).toFixed(1)} ml`,
    `${Math.round((100 * mm3) / figures.brainMm3)}% of the brain`,
  ];
  const match = findings.registration?.assessment.match;
  return figureList([
    ['Brain', `${(figures.brainMm3 / 1000).toFixed(1)} ml`, 'within the mask'],
    volume('Grey matter', figures.greyMm3),
    volume('White matter', figures.whiteMm3),
    volume('CSF', figures.csfMm3),
    ['Thickness', `${figures.medianThicknessMm.toFixed(2)} mm`, 'median'],
    ['Cortical area', `${(figures.areaMm2 / 100).toFixed(0)} cm²`, 'both sides'],
    [
      'Contrast to noise',
      figures.contrastToNoise.toFixed(1),
      `white is ${figures.whiteToGrey.toFixed(2)} × grey`,
    ],
    ...(figures.shading ? [['Shading', `${figures.shading.toFixed(1)} : 1`, 'was removed']] : []),
    ...(match ? [['Match', match.toFixed(2), 'from 0 to 1']] : []),
  ]);
}

function histograms({ scan }: Animal, { tissue, corrected, cortex, thickness }: Anatomy): Markup {
  const brain = insideOf(tissue);
  const byTissue = (caption: string, image: Volume): Markup => {
    const values = valuesOf(image, 0, false);
    const top = 1.15 * quantile(values, 0.99, brain);
    const series = countsByClass(values, tissue.ids, TISSUE_TABLE.labels.length, top).map(
      (counts, n) => ({ counts, colour: TISSUE_TABLE.labels[n].colour }),
    );
    return histogram(caption, series, top);
  };
  const [counts] = countsByClass(
    valuesOf(thickness, 0, false),
    insideOf(cortex),
    1,
    THICKEST_SHOWN_MM,
  );
  return html`<section>
    <h2>Histograms</h2>
    <p>
      After the correction, grey matter (green) and white matter (cream) should be two clear peaks.
    </p>
    <div class="row">
      ${byTissue('Intensity as it came', scan)} ${byTissue('Corrected intensity', corrected)}
      ${histogram('Cortical thickness (mm)', [{ counts, colour: '#4cc9c0' }], THICKEST_SHOWN_MM)}
    </div>
  </section>`;
}

function coarsest(regions: RegionMeasures[]): RegionMeasures[] {
  const levels = [...new Set(regions.map(({ level }) => level))].map((level) =>
    regions.filter((each) => each.level === level),
  );
  const count = (rows: RegionMeasures[]): number => new Set(rows.map(({ id }) => id)).size;
  return levels.find((rows) => count(rows) >= FEWEST_REGIONS) ?? levels.at(-1) ?? [];
}

function regionTable({ regions, atlases }: Anatomy): Markup[] {
  const rows = atlases
    .filter(({ notice }) => !notice)
    .flatMap(({ name: atlas }) => {
      const own = coarsest(regions.filter((each) => each.atlas === atlas));
      return [...new Map(own.map(({ id, name }) => [id, name]))].slice(0, 20).map(([id, name]) => {
        const sides = ['left', 'right'].map((side) =>
          own.find((each) => each.id === id && each.side === side),
        );
        const cells = (
          measure: 'volumeMm3' | 'thicknessMm' | 'areaMm2',
          digits: number,
        ): Markup[] => sides.map((row) => html`<td>${row?.[measure]?.toFixed(digits) ?? ''}</td>`);
        return html`<tr>
          <td>${name.replaceAll('_', ' ')}</td>
          <td>${atlas}</td>
          ${cells('volumeMm3', 0)}${cells('thicknessMm', 2)}${cells('areaMm2', 0)}
        </tr>`;
      });
    });
  if (rows.length === 0) return [];
  const headings = ['Volume (mm³)', 'Thickness (mm)', 'Area (mm²)'].flatMap((name) =>
    ['left', 'right'].map((side) => html`<th>${name}<br />${side}</th>`),
  );
  return [
    html`<section>
      <h2>The main regions</h2>
      <p>The two sides should be much alike. The table of regions has every level.</p>
      <div class="scroll">
        <table>
          <tr>
            <th>Region</th>
            <th>Atlas</th>
            ${headings}
          </tr>
          ${rows}
        </table>
      </div>
    </section>`,
  ];
}

export function qcPage(subject: QcSubject): string {
  const { name, result, verdict, reasons, figures, notes } = subject;
  const animal = { ...subject.animal, scan: asMagnitude(subject.animal.scan).scan };
  const whole = wholeOf(result);
  const { transform } = result.anatomy;
  return qcDocument(
    `${name}: ${verdict}`,
    html`<header>
        <h1>${name} <span>segmented with ${animal.template.name}</span></h1>
        ${verdictBox(verdict, VERDICTS[verdict], reasons)}
        ${figures ? keyFigures(figures, result) : []}
      </header>
      ${whole ? histograms(animal, whole) : []} ${qcPictures(animal, result.anatomy, transform)}
      ${whole ? regionTable(whole) : []}
      ${
        notes.length > 0
          ? html`<section>
              <h2>Notes</h2>
              ${list(notes)}
            </section>`
          : []
      }`,
    {
      style: STYLE,
      ...(!transform && { footer: "Positions and letters are those of the scan's header." }),
    },
  );
}

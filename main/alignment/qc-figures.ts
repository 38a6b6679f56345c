import { html, type Markup } from '../../core/formats/html.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import type { LandmarkErrors } from '../../core/quality/landmarks.ts';
import type { Registration } from '../../core/transform/registration.ts';
import type { Carried } from './carry.ts';
import { WHOLE } from './in-view.ts';
import { figureList } from './qc-frame.ts';

const MOST_CHANGES = 10;
/** The volume of a smaller region says more about the grid than about the animal. */
const [LEAST_MM3, LEAST_VOXELS] = [20, 50];

const percent = (share: number): string => `${Math.round(100 * share)}%`;
const span = (values: readonly number[]): string =>
  `${Math.min(...values).toFixed(2)} – ${Math.max(...values).toFixed(2)}`;

export function keyFigures(
  { assessment, transform }: Registration,
  { brainChange }: Carried,
  errors?: LandmarkErrors,
): Markup {
  const { match, coverage, turnDegrees, scales, jacobian, inverseErrorMm } = assessment;
  const millilitres = (mm3: number): string => `${(mm3 / 1000).toFixed(1)} ml`;
  const figures = [
    ['Match', match.toFixed(2), 'from 0 to 1'],
    ['Coverage', percent(coverage), 'of the template'],
    [
      'Brain volume',
      millilitres(brainChange.afterMm3),
      brainChange.inView < WHOLE
        ? `${percent(brainChange.inView)} is in view`
        : `template: ${millilitres(brainChange.beforeMm3)}`,
    ],
    ['Turn', `${turnDegrees.toFixed(0)}°`, 'from its header'],
    ['Size', span(scales), "× the template's"],
  ];
  if (transform.warps) {
    figures.push(["Warp's Jacobian", span(jacobian), '0 or less is a fold']);
    figures.push(['Round trip', `${inverseErrorMm.toFixed(3)} mm`, 'mean error']);
  }
  if (errors) {
    figures.push([
      'Landmark error',
      `${errors.meanMm.toFixed(2)} mm`,
      `largest: ${errors.maxMm.toFixed(2)} mm`,
    ]);
  }
  return figureList(figures);
}

/** The regions that stand out most, once the size of the whole brain is allowed for. */
export function largestChanges({ labels, brainChange, brainMask }: Carried): Markup[] {
  const leastMm3 = Math.max(LEAST_MM3, LEAST_VOXELS * voxelVolumeMm3(brainMask.grid));
  const brainRatio = brainChange.afterMm3 / (brainChange.beforeMm3 * brainChange.inView) || 1;
  const largest = labels
    .filter(({ kind }) => kind === 'atlas')
    .flatMap(({ name: atlas, changes }) =>
      changes
        .filter(({ level, beforeMm3 }) => level === changes.at(-1)?.level && beforeMm3 >= leastMm3)
        .filter(({ inView }) => inView >= WHOLE)
        .map((each) => ({
          ...each,
          atlas,
          change: each.afterMm3 / each.beforeMm3 / brainRatio - 1,
        })),
    )
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change))
    .slice(0, MOST_CHANGES);
  if (largest.length === 0) return [];
  const rows = largest.map(({ atlas, name, beforeMm3, afterMm3, change }) => {
    const length = (50 * Math.abs(change)) / Math.max(0.25, Math.abs(largest[0].change));
    return html`<tr>
      <td>${name.replaceAll('_', ' ')}</td>
      <td>${atlas}</td>
      <td>${beforeMm3.toFixed(1)}</td>
      <td>${afterMm3.toFixed(1)}</td>
      <td>${change < 0 ? '−' : '+'}${percent(Math.abs(change))}</td>
      <td>
        <svg viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true">
          <rect x="${change < 0 ? 50 - length : 50}" width="${length}" height="1" />
          <rect x="49.7" width="0.6" height="1" />
        </svg>
      </td>
    </tr>`;
  });
  return [
    html`<section>
      <h2>Largest changes in volume</h2>
      <p>
        Regions of ${leastMm3.toFixed(0)} mm³ or more that are wholly in view, after allowing for
        the size of the whole brain. volumes.csv has every region.
      </p>
      <div class="scroll">
        <table>
          <tr>
            <th>Region</th>
            <th>Atlas</th>
            <th>Template (mm³)</th>
            <th>Scan (mm³)</th>
            <th>Relative change</th>
            <th></th>
          </tr>
          ${rows}
        </table>
      </div>
    </section>`,
  ];
}

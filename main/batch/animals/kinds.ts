import type { Assessment } from '../../../core/transform/registration.ts';
import type { Verdict } from '../../../core/transform/transform.ts';
import type { Figures } from '../../segmentation/figures.ts';

/** What a batch reads in a scan's report.json. */
export interface ScanReport {
  template: { name: string; files: string[] };
  warnings: string[];
  verdict?: Verdict;
  reasons?: string[];
  figures?: Figures;
  alignment?: { assessment: Assessment };
  assessment?: Assessment;
  brainMm3?: number;
}

/** A column of the group's table. */
export interface Measure {
  name: string;
  of(report: ScanReport): number | null | undefined;
  /** With it, scans are compared by it, and the index page shows it. */
  shown?: {
    title: string;
    digits: number;
    /** Shown over this. */
    unit?: number;
    /** As a share of the median, the spread that sound scans have at least. It keeps a few alike from making the rest outliers. */
    leastSpread: number;
  };
}

/** An operation that takes many scans. */
export interface Kind {
  /** As in "3 scans segmented with NMT". */
  done: string;
  /** The inputs that all scans have in common. Each has the others to itself. */
  shared: string[];
  /** The input that takes the T2 that a BIDS folder has. */
  partner?: string;
  /** Each scan's table of regions. */
  regions: string;
  measures: Measure[];
}

const figure = (name: keyof Figures, shown?: Measure['shown']): Measure => ({
  name,
  of: ({ figures }) => figures?.[name],
  shown,
});
const share = (tissue: 'grey' | 'white' | 'csf', title: string, leastSpread: number): Measure => ({
  name: `${tissue}Share`,
  of: ({ figures }) => figures && figures[`${tissue}Mm3`] / figures.brainMm3,
  shown: { title: `${title} (%)`, digits: 0, unit: 0.01, leastSpread },
});
const BRAIN = { title: 'Brain (ml)', digits: 1, unit: 1000, leastSpread: 0.07 };
const MATCH: Measure = {
  name: 'match',
  of: (report) => (report.alignment ?? report).assessment?.match,
  shown: { title: 'Match', digits: 2, leastSpread: 0.07 },
};

export const KINDS: Record<string, Kind | undefined> = {
  segment: {
    done: 'segmented with',
    shared: ['template', 'candidateTemplate', 'model'],
    partner: 't2',
    regions: 'regions.csv',
    measures: [
      figure('brainMm3', BRAIN),
      ...(['greyMm3', 'whiteMm3', 'csfMm3', 'cortexMm3', 'vesselsMm3', 'areaMm2'] as const).map(
        (name) => figure(name),
      ),
      share('grey', 'Grey', 0.03),
      share('white', 'White', 0.04),
      share('csf', 'CSF', 0.15),
      figure('medianThicknessMm', { title: 'Thickness (mm)', digits: 2, leastSpread: 0.03 }),
      figure('contrastToNoise', { title: 'Contrast to noise', digits: 1, leastSpread: 0.08 }),
      figure('whiteToGrey'),
      figure('shading'),
      MATCH,
    ],
  },
  align: {
    done: 'aligned to',
    shared: [
      'template',
      'toScan',
      'fixedMask',
      'fixedChannel',
      'fixedStartLandmarks',
      'fixedLandmarks',
    ],
    regions: 'volumes.csv',
    measures: [
      { name: 'brainMm3', of: ({ brainMm3 }) => brainMm3, shown: BRAIN },
      MATCH,
      {
        name: 'coverage',
        of: ({ assessment }) => assessment?.coverage,
        shown: { title: 'Coverage (%)', digits: 0, unit: 0.01, leastSpread: 0.02 },
      },
      {
        name: 'stretch',
        of: ({ assessment }) => assessment && assessment.scales[0] / assessment.scales[2],
        shown: { title: 'Stretch', digits: 2, leastSpread: 0.03 },
      },
      { name: 'turnDegrees', of: ({ assessment }) => assessment?.turnDegrees },
    ],
  },
};

import type { Atlas } from '../../core/labels/atlas.ts';
import type { Tissue } from '../../core/library/roles.ts';
import type { Template, TemplateLabels } from '../../core/template.ts';
import type { Registration } from '../../core/transform/registration.ts';
import type { Transform } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import type { Network } from '../files/networks.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import { WHITE_MEAN } from './bias/levels.ts';
import type { MaskSource, TemplateSource } from './brain/candidates.ts';
import type { Extraction } from './brain/extracting.ts';
import type { RegionMeasures } from './morphometry/measures.ts';
import { DEFAULT_FWHM_MM } from './morphometry/modulating.ts';
import type { Cortex } from './morphometry/thickness.ts';
import { TISSUE_DEFAULTS, type TissueContrast } from './tissue/classify.ts';
import type { Priors } from './tissue/priors.ts';

/** One animal's scans, and what to read them by. */
export interface Animal {
  scan: Volume;
  /** On any grid, aligned to the scan or not. */
  t2?: Volume;
  template: Template;
  /** Further candidates for the brain mask. */
  templates?: TemplateSource[];
  masks?: MaskSource[];
  networks?: Network[];
}

export interface SegmentSettings {
  /** At 0 the template steers no tissue class. It still tells the cortex from other grey matter. */
  priorWeight: number;
  denoise: boolean;
  /** How the first field is found. `t1t2` needs a T2. */
  bias: 'n4' | 't1t2';
  whiteMean: number;
  /** The smoothing of the modulated maps. */
  fwhmMm: number;
  surfaces: boolean;
}

export const SEGMENT_DEFAULTS: SegmentSettings = {
  priorWeight: TISSUE_DEFAULTS.priorWeight,
  denoise: true,
  bias: 'n4',
  whiteMean: WHITE_MEAN,
  fwhmMm: DEFAULT_FWHM_MM,
  surfaces: false,
};

/** What the steps make, in their order. Volumes lie on the scan's grid unless it is said otherwise. */
export interface Anatomy {
  /** The scan is moving, and the template fixed. */
  transform: Transform;
  t2?: Volume;
  mask: Atlas;
  /** The scan over `field`, scaled by its white matter. It keeps its noise. */
  corrected: Volume;
  field?: Volume;
  /** That without the noise in the brain. */
  denoised?: Volume;
  /** 1 CSF, 2 grey, 3 white. */
  tissue: Atlas;
  probabilities?: Record<Tissue, Volume>;
  /** The T1 over the T2. */
  ratio?: Volume;
  /** Numbered as in NMT v2. */
  fiveClasses: Atlas;
  vessels: Atlas;
  /** The grey matter whose thickness is measured. */
  cortex: Atlas;
  thickness: Volume;
  curvature: Volume;
  area: Volume;
  /** The template's. Those of the cortex are refined to the animal's. */
  atlases: TemplateLabels[];
  regions: RegionMeasures[];
  /** On the template's grid. */
  modulated: Record<Tissue, Volume>;
  /** As `surface build` names them. */
  surfaces?: FolderFile[];
}

/** What the steps that ran found on their way. */
export interface Findings {
  registration?: Registration;
  t2?: { wasMoved: boolean; movedMm: number };
  brain?: Pick<Extraction, 'ranking' | 'voters' | 'isStripped'>;
  noiseSigma?: number;
  contrast?: TissueContrast;
  surfaces?: unknown;
}

/** What a step is given beside the earlier results. It adds to the findings, notes and warnings. */
export interface Work {
  animal: Animal;
  settings: SegmentSettings;
  given: Partial<Anatomy>;
  context: Context;
  findings: Findings;
  notes: string[];
  /** Reasons to doubt the result. */
  warnings: string[];
  /** What could not be made, as the template lacks what it needs. */
  omissions: string[];
  /** What is no result, but costly and used by several steps. */
  kept: {
    priors?: Priors | null;
    region?: Uint8Array | null;
    cortex?: Cortex;
    sides?: Uint8Array;
  };
}

export interface Step {
  title: string;
  /** It is left out if all of these are given. */
  makes: (keyof Anatomy)[];
  /** About how many seconds it takes, for the progress. */
  cost: number;
  /** Without it, always. */
  isWanted?(work: Work): boolean;
  /** Of `earlier`, only what comes before the step is there. */
  run(earlier: Anatomy, work: Work): Partial<Anatomy> | Promise<Partial<Anatomy>>;
}

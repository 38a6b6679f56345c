import { referencesFor } from '../provenance/references.ts';
import type { Facts, Role, TemplateFile } from './roles.ts';

/** A published template. */
export interface Known extends Partial<Facts> {
  name: string;
  /** Its files' names, without a volume's extension. Where one file fills a role, the first pattern to fit gives it. */
  names: Partial<Record<Role, string[]>>;
  classes?: TemplateFile['classes'];
}

export const D99_NOTICE =
  "The D99 atlas may be neither modified nor redistributed without its authors' consent.";

const cite = (citation: string): string => referencesFor([citation])[0];
const AC = 'The centre of the anterior commissure';
const FREE = 'Freely available; its licence is unknown';

function nmt2(version: string, kind: 'sym' | 'asym'): Known {
  const stem = `NMT_v${version}_${kind}(_05mm|_fh)?`;
  // Pipelines hand the template on under names like those of BIDS, which give no minor version.
  const bids = `tpl-NMT2${kind}_res-\\w+?`;
  const isBids = version === '2';
  return {
    name: `NMT_v${version}_${kind}`,
    space: `NMT v${version}, ${kind}metric, in the Horsley-Clarke plane`,
    origin: 'Ear-bar zero, the middle of the interaural line',
    citation: cite('Jung et al., 2021'),
    names: isBids
      ? {
          t1: [`${bids}_T1w`],
          brain: [`${bids}_T1w_brain`],
          t2: [`${bids}_T2w`],
          mask: [`${bids}_brainmask`],
          landmarks: [`nmtv2\\.0${kind}_MEAN(_QC)?\\.fcsv`],
        }
      : {
          t1: [stem],
          brain: [`${stem}_SS`],
          mask: [`${stem}_brainmask`],
          tissue: [`${stem}_segmentation`],
          atlas: [`(CHARM|SARM|(D99|Paxinos)_atlas)_in_${stem}`],
          region: [`${stem}_(GM_cortical_mask|LR_brainmask|cerebellum_mask|ventricles)`],
        },
    // 3 is the subcortical grey matter, and 5 the vessels.
    classes: version === '2.0' ? { csf: [1], grey: [2, 3], white: [4] } : undefined,
  };
}

const yerkes = (contrast: string, ending: string): string[] =>
  ['0\\.5', '1\\.0'].map((mm) => `MacaqueYerkes19_${contrast}_${mm}mm${ending}`);

export const KNOWN: Known[] = [
  ...['2.0', '2.1', '2'].flatMap((version) => [nmt2(version, 'sym'), nmt2(version, 'asym')]),
  {
    name: 'NMT_v1',
    space: 'NMT v1, asymmetric, in the AC-PC plane',
    origin: AC,
    citation: cite('Seidlitz et al., 2018'),
    names: {
      t1: ['NMT'],
      brain: ['NMT_SS'],
      mask: ['NMT_brain-?mask'],
      tissue: ['NMT_segmentation_4class', 'NMT_segmentation'],
      csf: ['NMT_segmentation_CSF'],
      grey: ['NMT_segmentation_GM'],
      white: ['NMT_segmentation_WM'],
      atlas: ['D99_atlas_1\\.2\\w_al2NMT'],
      region: ['NMT_(GM_cortical|cerebellum|olfactory_bulb|blood_vasculature)_mask'],
      surface: ['[lr]h\\.(GM|WM|mid)\\.gii'],
    },
  },
  {
    name: 'D99',
    space: 'D99, the single brain of the Saleem and Logothetis atlas',
    origin: 'The anterior commissure',
    citation: cite('Reveley et al., 2017'),
    terms: D99_NOTICE,
    names: {
      brain: ['D99_template'],
      atlas: ['D99_atlas_v?[\\d.]+[a-z]?'],
      landmarks: ['d99_MEAN(_QC)?\\.fcsv'],
    },
  },
  {
    name: 'MEBRAINS',
    space: 'MEBRAINS 1.0',
    origin: AC,
    citation: cite('Balan et al., 2024'),
    terms: `${FREE}: see doi:10.25493/VS6E-7KR`,
    names: {
      t1: ['MEBRAINS_T1'],
      brain: ['MEBRAINS_T1[._]masked'],
      t2: ['MEBRAINS_T2', 'MEBRAINS_T2[._]masked'],
      surface: ['[lr]h\\.MEBRAINS\\.(pial|smoothwm|white)\\.gii'],
    },
  },
  {
    name: 'Yerkes19',
    space: 'Yerkes19',
    origin: 'Within 1 mm of the anterior commissure',
    citation:
      'Donahue CJ, et al. (2018). Quantitative assessment of prefrontal cortex in humans relative to nonhuman primates. Proceedings of the National Academy of Sciences. doi:10.1073/pnas.1721653115',
    names: {
      t1: yerkes('T1w', ''),
      brain: [...yerkes('T1w', '_brain'), 'MacaqueYerkes19_v1\\.2_AverageT1w_restore_masked'],
      t2: [...yerkes('T2w', ''), ...yerkes('T2w', '_brain')],
      mask: yerkes('T1w', '_brain_mask'),
      atlas: ['Atlas_ROIs\\.0\\.5'],
      surface: [
        'MacaqueYerkes19\\.[LR]\\.(white|midthickness|pial|inflated)\\.32k_fs_LR\\.surf\\.gii',
      ],
      landmarks: ['yerkes19_MEAN(_QC)?\\.fcsv'],
    },
  },
  {
    name: 'INIA19',
    space: 'INIA19',
    origin: 'Within 1 mm of the anterior commissure',
    citation:
      'Rohlfing T, Kroenke CD, Sullivan EV, Dubach MF, Bowden DM, Grant KA, Pfefferbaum A (2012). The INIA19 template and NeuroMaps atlas for primate brain image parcellation and spatial normalization. Frontiers in Neuroinformatics 6:27. doi:10.3389/fninf.2012.00027',
    names: {
      t1: ['inia19-t1'],
      brain: ['inia19-t1-brain'],
      mask: ['inia19-brainmask'],
      csf: ['inia19-prob_0'],
      grey: ['inia19-prob_1'],
      white: ['inia19-prob_2'],
      atlas: ['inia19-NeuroMaps'],
      landmarks: ['inia19_MEAN(_QC)?\\.fcsv'],
    },
  },
  {
    name: '112RM-SL',
    space: '112RM-SL, in the space of the Saleem and Logothetis atlas',
    origin: 'Ear-bar zero of the Saleem and Logothetis atlas',
    citation: cite('McLaren et al., 2009'),
    names: {
      brain: ['112RM-SL_T1'],
      t2: ['112RM-SL_T2'],
      csf: ['csf_priors_ohsu\\+uw'],
      grey: ['gm_priors_ohsu\\+uw'],
      white: ['wm_priors_ohsu\\+uw'],
    },
  },
];

export const fits = (pattern: string, stem: string): boolean =>
  new RegExp(`^(${pattern})$`, 'i').test(stem);

/** The template whose T1 has this name. */
export function knownByT1(stem: string): Known | undefined {
  return KNOWN.find(({ names: { t1 = [], brain = [] } }) =>
    [...t1, ...brain].some((pattern) => fits(pattern, stem)),
  );
}

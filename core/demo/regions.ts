import { newLabel, type Label, type LabelTable } from '../labels/table.ts';

export const REGION = {
  telencephalon: 1,
  diencephalon: 2,
  brainstem: 3,
  cerebellum: 4,
  cortex: 10,
  basalGanglia: 11,
  limbic: 12,
  thalamus: 13,
  hypothalamus: 14,
  midbrain: 15,
  pons: 16,
  medulla: 17,
  cerebellarCortex: 18,
  cerebellarNuclei: 19,
  frontal: 101,
  parietal: 102,
  temporal: 103,
  occipital: 104,
  caudate: 111,
  putamen: 112,
  pallidum: 113,
  accumbens: 114,
  claustrum: 115,
  amygdala: 121,
  hippocampus: 122,
  tectum: 151,
  tegmentum: 152,
  nigra: 153,
  vermis: 181,
  cerebellarHemisphere: 182,
} as const;

type Branch = [id: number, name: string, abbreviation: string, colour: string, children?: Branch[]];

const TREE: Branch[] = [
  [
    REGION.telencephalon,
    'Telencephalon',
    'Tel',
    '#5b9bd5',
    [
      [
        REGION.cortex,
        'Cerebral cortex',
        'Cx',
        '#6fa8dc',
        [
          [REGION.frontal, 'Frontal lobe', 'FL', '#5b8fd9'],
          [REGION.parietal, 'Parietal lobe', 'PL', '#62bf8e'],
          [REGION.temporal, 'Temporal lobe', 'TL', '#dcb65a'],
          [REGION.occipital, 'Occipital lobe', 'OL', '#b584d1'],
        ],
      ],
      [
        REGION.basalGanglia,
        'Basal ganglia',
        'BG',
        '#e8795a',
        [
          [REGION.caudate, 'Caudate', 'Cd', '#4fd0dd'],
          [REGION.putamen, 'Putamen', 'Pu', '#ee6aa7'],
          [REGION.pallidum, 'Pallidum', 'GP', '#7a6cf0'],
          [REGION.accumbens, 'Accumbens', 'Acb', '#f59a3c'],
          [REGION.claustrum, 'Claustrum', 'Cl', '#c6ea4f'],
        ],
      ],
      [
        REGION.limbic,
        'Limbic system',
        'Lim',
        '#d9cf55',
        [
          [REGION.amygdala, 'Amygdala', 'Amy', '#e5544b'],
          [REGION.hippocampus, 'Hippocampus', 'Hi', '#35a9a0'],
        ],
      ],
    ],
  ],
  [
    REGION.diencephalon,
    'Diencephalon',
    'Di',
    '#58b368',
    [
      [REGION.thalamus, 'Thalamus', 'Thal', '#4fae4a'],
      [REGION.hypothalamus, 'Hypothalamus', 'Hy', '#f0dc6a'],
    ],
  ],
  [
    REGION.brainstem,
    'Brainstem',
    'BS',
    '#b07cc6',
    [
      [
        REGION.midbrain,
        'Midbrain',
        'Mb',
        '#c77fb8',
        [
          [REGION.tectum, 'Tectum', 'Tec', '#f2a0a0'],
          [REGION.tegmentum, 'Tegmentum', 'Teg', '#b565a7'],
          [REGION.nigra, 'Substantia nigra', 'SN', '#5a62b5'],
        ],
      ],
      [REGION.pons, 'Pons', 'Pn', '#8fa3e8'],
      [REGION.medulla, 'Medulla', 'Med', '#7fc4b4'],
    ],
  ],
  [
    REGION.cerebellum,
    'Cerebellum',
    'Cb',
    '#e0954f',
    [
      [
        REGION.cerebellarCortex,
        'Cerebellar cortex',
        'CbCx',
        '#de9a5c',
        [
          [REGION.vermis, 'Vermis', 'Ver', '#c9653f'],
          [REGION.cerebellarHemisphere, 'Cerebellar hemisphere', 'CbH', '#eba36b'],
        ],
      ],
      [REGION.cerebellarNuclei, 'Cerebellar nuclei', 'CbN', '#9ccf5d'],
    ],
  ],
];

function labelsOf(branches: readonly Branch[], parent: number, level: number): Label[] {
  return branches.flatMap(([id, name, abbreviation, colour, children = []]) => [
    newLabel(id, { name, abbreviation, colour, parent, level }),
    ...labelsOf(children, id, level + 1),
  ]);
}

export const REGION_TABLE: LabelTable = {
  levels: 3,
  labels: labelsOf(TREE, 0, 1).sort((a, b) => a.id - b.id),
};

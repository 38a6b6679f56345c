interface Reference {
  /** What an operation's `paper` holds if it follows this one. */
  mark: string;
  citation: string;
  full: string;
}

/** In alphabetical order. */
const REFERENCES: Reference[] = [
  {
    mark: 'Balan et al. (2024)',
    citation: 'Balan et al., 2024',
    full: 'Balan PF, Zhu Q, Li X, et al. (2024). MEBRAINS 1.0: a new population-based macaque atlas. Imaging Neuroscience 2. doi:10.1162/imag_a_00077',
  },
  {
    mark: 'Fischl and Dale (2000)',
    citation: 'Fischl and Dale, 2000',
    full: 'Fischl B, Dale AM (2000). Measuring the thickness of the human cerebral cortex from magnetic resonance images. Proceedings of the National Academy of Sciences 97:11050–11055.',
  },
  {
    mark: 'Fischl et al. (1999), NeuroImage',
    citation: 'Fischl et al., 1999a',
    full: 'Fischl B, Sereno MI, Dale AM (1999a). Cortical surface-based analysis II: inflation, flattening, and a surface-based coordinate system. NeuroImage 9:195–207.',
  },
  {
    mark: 'Fischl et al. (1999), Human Brain Mapping',
    citation: 'Fischl et al., 1999b',
    full: 'Fischl B, Sereno MI, Tootell RB, Dale AM (1999b). High-resolution intersubject averaging and a coordinate system for the cortical surface. Human Brain Mapping 8:272–284.',
  },
  {
    mark: 'Jung et al. (2021)',
    citation: 'Jung et al., 2021',
    full: 'Jung B, Taylor PA, Seidlitz J, Sponheim C, Perkins P, Ungerleider LG, Glen D, Messinger A (2021). A comprehensive macaque fMRI pipeline and hierarchical atlas. NeuroImage 235:117997. doi:10.1016/j.neuroimage.2021.117997',
  },
  {
    mark: 'McLaren et al. (2009)',
    citation: 'McLaren et al., 2009',
    full: 'McLaren DG, Kosmatka KJ, Oakes TR, Kroenke CD, Kohama SG, Matochik JA, Ingram DK, Johnson SC (2009). A population-average MRI-based atlas collection of the rhesus macaque. NeuroImage 45:52–59.',
  },
  {
    mark: 'Reveley et al. (2017)',
    citation: 'Reveley et al., 2017',
    full: 'Reveley C, Gruslys A, Ye FQ, Glen D, Samaha J, Russ BE, Saad Z, Seth AK, Leopold DA, Saleem KS (2017). Three-dimensional digital template atlas of the macaque brain. Cerebral Cortex 27:4463–4477. doi:10.1093/cercor/bhw248',
  },
  {
    mark: 'Seidlitz et al. (2018)',
    citation: 'Seidlitz et al., 2018',
    full: 'Seidlitz J, Sponheim C, Glen D, Ye FQ, Saleem KS, Leopold DA, Ungerleider L, Messinger A (2018). A population MRI brain template and analysis tools for the macaque. NeuroImage 170:121–131. doi:10.1016/j.neuroimage.2017.04.063',
  },
  {
    mark: 'Wang et al. (2021)',
    citation: 'Wang et al., 2021',
    full: 'Wang X, Li XH, Cho JW, et al. (2021). U-net model for brain extraction: trained on humans for transfer to non-human primates. NeuroImage 235:118001.',
  },
  {
    mark: 'Wiest-Daesslé et al. (2008)',
    citation: 'Wiest-Daesslé et al., 2008',
    full: 'Wiest-Daesslé N, Prima S, Coupé P, Morrissey SP, Barillot C (2008). Rician noise removal by non-local means filtering for low signal-to-noise ratio MRI: applications to DT-MRI. Medical Image Computing and Computer-Assisted Intervention 11(2):171–179.',
  },
];

export function citationsIn(paper: string): string[] {
  return REFERENCES.filter(({ mark }) => paper.includes(mark)).map(({ citation }) => citation);
}

export function referencesFor(citations: readonly string[]): string[] {
  return REFERENCES.filter(({ citation }) => citations.includes(citation)).map(({ full }) => full);
}

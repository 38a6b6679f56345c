export const REVELEY = 'Reveley et al. (2017), Cerebral Cortex 27:4463';
export const JUNG = 'Jung et al. (2021), NeuroImage 235:117997';

import { newLabel, type LabelTable } from './table.ts';

/** The structures that Balan et al. (2024) drew by hand on MEBRAINS. */
export const MEBRAINS_STRUCTURES: LabelTable = {
  levels: 1,
  labels: [
    ['Amygdala', 'Am', '#f2705d'],
    ['Anterior commissure', 'ac', '#f4e285'],
    ['Nucleus accumbens', 'NAc', '#f5a142'],
    ['Caudate', 'Cd', '#5aa9f0'],
    ['Claustrum', 'Cl', '#5fd38d'],
    ['Putamen', 'Pu', '#e37bd0'],
    ['Pallidum', 'GP', '#8f86f2'],
  ].map(([name, abbreviation, colour], n) => newLabel(n + 1, { name, abbreviation, colour })),
};

import { newLabel, type LabelTable } from '../labels/table.ts';

export const TISSUE = { csf: 1, grey: 2, white: 3, skull: 4, vessels: 5 } as const;

export const TISSUE_TABLE: LabelTable = {
  levels: 1,
  labels: [
    newLabel(TISSUE.csf, { name: 'CSF', abbreviation: 'CSF', colour: '#4f9be0' }),
    newLabel(TISSUE.grey, { name: 'Grey matter', abbreviation: 'GM', colour: '#9a8fa8' }),
    newLabel(TISSUE.white, { name: 'White matter', abbreviation: 'WM', colour: '#f2efe6' }),
    newLabel(TISSUE.skull, { name: 'Skull', abbreviation: 'Sk', colour: '#e0c070' }),
    newLabel(TISSUE.vessels, { name: 'Vessels', abbreviation: 'Ves', colour: '#d9453d' }),
  ],
};

/** MR signal is in arbitrary units and CT in Hounsfield units. Tissue 0 is unlabelled. */
export interface Material {
  t1: number;
  t2: number;
  ct: number;
  tissue: number;
}

function material(t1: number, t2: number, ct: number, tissue = 0): Material {
  return { t1, t2, ct, tissue };
}

export const AIR = material(0, 0, -1000);
export const SKIN = material(480, 330, 70);
export const FAT = material(850, 600, -90);
export const MUSCLE = material(370, 190, 52);
export const FATTY_MUSCLE = material(540, 320, 15);
export const MUCOSA = material(430, 640, 40);
export const SCLERA = material(380, 150, 75);
export const VITREOUS = material(170, 960, 10);
export const LENS = material(470, 170, 95);
export const NERVE = material(600, 330, 35);
export const TOOTH = material(30, 25, 2300);
export const MARKER = material(1200, 1100, 400);
export const BONE = material(70, 55, 1400, TISSUE.skull);
export const MARROW = material(430, 290, 650, TISSUE.skull);
export const CSF = material(150, 1000, 8, TISSUE.csf);
export const GREY = material(530, 570, 40, TISSUE.grey);
export const DEEP_GREY = material(590, 510, 38, TISSUE.grey);
export const MYELINATED_GREY = material(660, 450, 35, TISSUE.grey);
export const IRON_RICH_GREY = material(700, 250, 39, TISSUE.grey);
export const WHITE = material(800, 360, 28, TISSUE.white);
export const ARTERY = material(980, 70, 48, TISSUE.vessels);
export const VEIN = material(340, 110, 52, TISSUE.vessels);

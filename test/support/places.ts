import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'out/main/cli.cjs');

const DATA = resolve(ROOT, process.env.EARBAR_TEST_DATA ?? '../shared/data');
const NMT = join(DATA, 'NMT_v2.0_sym');

/** Public atlases are not part of the project. Tests on them are skipped where they are absent. */
export const hasData = existsSync(NMT);
export const data = {
  folder: DATA,
  nmt: NMT,
  sarm: join(NMT, 'NMT_v2.0_sym/SARM_in_NMT_v2.0_sym.nii.gz'),
  charm: join(NMT, 'NMT_v2.0_sym/CHARM_in_NMT_v2.0_sym.nii.gz'),
  cortex: join(NMT, 'NMT_v2.0_sym/NMT_v2.0_sym_GM_cortical_mask.nii.gz'),
  tissues: join(NMT, 'NMT_v2.0_sym/NMT_v2.0_sym_segmentation.nii.gz'),
  sarmFullHead: join(NMT, 'NMT_v2.0_sym_fh/SARM_in_NMT_v2.0_sym_fh.nii.gz'),
  sarm05: join(NMT, 'NMT_v2.0_sym_05mm/SARM_in_NMT_v2.0_sym_05mm.nii.gz'),
  charm05: join(NMT, 'NMT_v2.0_sym_05mm/CHARM_in_NMT_v2.0_sym_05mm.nii.gz'),
  t1: join(NMT, 'NMT_v2.0_sym_05mm/NMT_v2.0_sym_05mm.nii.gz'),
  t2: join(DATA, 'tpl-NMT2Sym_res-05_T2w.nii.gz'),
  stripped: join(NMT, 'NMT_v2.0_sym_05mm/NMT_v2.0_sym_05mm_SS.nii.gz'),
  brainMask: join(NMT, 'NMT_v2.0_sym_05mm/NMT_v2.0_sym_05mm_brainmask.nii.gz'),
  yerkes: join(DATA, 'yerkes19/Atlas_ROIs.0.5.nii.gz'),
  inia: join(DATA, 'inia19/inia19-NeuroMaps.nii.gz'),
};

/** The templates that registration is scored on. */
export const templates = {
  nmt: {
    head: join(DATA, 'nmt2-asym/tpl-NMT2Asym_res-05_T1w.nii.gz'),
    brain: join(DATA, 'nmt2-asym/tpl-NMT2Asym_res-05_T1w_brain.nii.gz'),
    mask: join(DATA, 'nmt2-asym/tpl-NMT2Asym_res-05_brainmask.nii.gz'),
    landmarks: join(DATA, 'nmt2-asym/nmtv2.0asym_MEAN_QC.fcsv'),
  },
  yerkes: {
    T1: join(DATA, 'yerkes19/MacaqueYerkes19_T1w_0.5mm_brain.nii.gz'),
    T2: join(DATA, 'yerkes19/MacaqueYerkes19_T2w_0.5mm_brain.nii.gz'),
    head: join(DATA, 'yerkes19/MacaqueYerkes19_T1w_1.0mm.nii.gz'),
    landmarks: join(DATA, 'yerkes19/yerkes19_MEAN_QC.fcsv'),
  },
  inia: join(DATA, 'inia19/inia19-t1-brain.nii.gz'),
};

export function newFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'earbar-')));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }) };
}

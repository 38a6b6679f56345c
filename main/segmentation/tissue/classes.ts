import { EMPTY_TABLE, mergeLabels } from '../../../core/labels/table.ts';
import type { Tissue } from '../../../core/library/roles.ts';

export const [CSF, GREY, WHITE] = [1, 2, 3];
export const TISSUE_IDS = { csf: CSF, grey: GREY, white: WHITE };

export function perTissue<Value>(value: (tissue: Tissue) => Value): Record<Tissue, Value> {
  return { csf: value('csf'), grey: value('grey'), white: value('white') };
}

/** NMT v2's numbers. Its subcortical grey takes in the brainstem and the cerebellum's cortex. */
export const FIVE = { csf: 1, cortex: 2, deep: 3, white: 4, vessels: 5 } as const;

const COLOURS = { csf: '#4a90d9', grey: '#5fb878', white: '#f0e6c8' };

export const TISSUE_TABLE = mergeLabels(EMPTY_TABLE, [
  { id: CSF, name: 'CSF', abbreviation: 'CSF', colour: COLOURS.csf },
  { id: GREY, name: 'Grey matter', abbreviation: 'GM', colour: COLOURS.grey },
  { id: WHITE, name: 'White matter', abbreviation: 'WM', colour: COLOURS.white },
]);

export const FIVE_CLASS_TABLE = mergeLabels(EMPTY_TABLE, [
  { id: FIVE.csf, name: 'CSF', abbreviation: 'CSF', colour: COLOURS.csf },
  { id: FIVE.cortex, name: 'Cortical grey matter', abbreviation: 'GM', colour: COLOURS.grey },
  { id: FIVE.deep, name: 'Subcortical grey matter', abbreviation: 'scGM', colour: '#d9a441' },
  { id: FIVE.white, name: 'White matter', abbreviation: 'WM', colour: COLOURS.white },
  { id: FIVE.vessels, name: 'Vessels', abbreviation: 'BV', colour: '#e0483e' },
]);

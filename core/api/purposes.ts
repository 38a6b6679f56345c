import { TABLE_EXTENSIONS } from '../formats/tables/entries.ts';
import type { Request } from './contract.ts';

export type Purpose = Request<'choosePaths'>['purpose'];

interface Chooser {
  title: string;
  extensions: string[];
  saves?: boolean;
  several?: boolean;
}

/** What a file dialog asks for, be it the system's or the one that a browser is given. */
export const PURPOSES: Record<Purpose, Chooser> = {
  open: {
    title: 'Open',
    extensions: ['earbar', 'nii', 'gz', 'hdr', ...TABLE_EXTENSIONS],
    several: true,
  },
  table: { title: 'Name labels from a table', extensions: TABLE_EXTENSIONS },
  project: { title: 'Save project as', extensions: ['earbar'], saves: true },
  export: { title: 'Export layer', extensions: ['gz', 'nii', 'hdr'], saves: true },
};

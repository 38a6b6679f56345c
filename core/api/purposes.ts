import { TABLE_EXTENSIONS } from '../formats/tables/entries.ts';
import { VOLUME_WRITERS } from '../formats/volumes/index.ts';
import { VOLUME_ENDINGS } from '../project/naming.ts';
import type { Request } from './contract.ts';

export type Purpose = Request<'choosePaths'>['purpose'];

interface Chooser {
  title: string;
  extensions: string[];
  saves?: boolean;
  several?: boolean;
  /** A folder is chosen, not a file. */
  folder?: boolean;
}

/** A system's dialog knows only what follows the last dot, and may mind its case. */
const lastParts = (endings: string[]): string[] => [
  ...new Set(endings.map((ending) => ending.replace(/.*\./, ''))),
];
const VOLUME_EXTENSIONS = lastParts([...VOLUME_ENDINGS, 'HEAD', 'gz']);
const POINT_EXTENSIONS = ['fcsv', 'json', 'csv', 'tsv', 'txt'];
const MESH_EXTENSIONS = ['gii', 'stl', 'ply', 'obj', 'white', 'pial', 'inflated', 'sphere', 'surf'];
const VERTEX_DATA_EXTENSIONS = ['gii', 'annot', 'curv', 'thickness', 'sulc', 'area'];
const SURFACE_EXTENSIONS = [
  ...new Set([...MESH_EXTENSIONS, 'smoothwm', 'midthickness', 'reg', ...VERTEX_DATA_EXTENSIONS]),
];

/** What a file dialog asks for, be it the system's or the one that a browser is given. */
export const PURPOSES: Record<Purpose, Chooser> = {
  open: {
    title: 'Open',
    extensions: [
      'earbar',
      'earbar-reply',
      ...VOLUME_EXTENSIONS,
      ...TABLE_EXTENSIONS,
      'dcm',
      'ima',
      'spec',
      ...SURFACE_EXTENSIONS,
    ],
    several: true,
  },
  dicom: { title: 'Open a DICOM folder', extensions: [], folder: true },
  table: { title: 'Name labels from a table', extensions: TABLE_EXTENSIONS },
  reply: { title: "Import a reviewer's reply", extensions: ['earbar-reply'], several: true },
  readOnly: { title: 'Open read-only', extensions: ['earbar'] },
  checked: { title: 'Check a project', extensions: ['earbar'] },
  recovered: { title: 'Recover into a new project', extensions: ['earbar'], saves: true },
  project: { title: 'Save project as', extensions: ['earbar'], saves: true },
  otherProject: { title: 'Choose the other project', extensions: ['earbar'] },
  export: {
    title: 'Export layer',
    extensions: lastParts(VOLUME_WRITERS.map(({ ending }) => ending)),
    saves: true,
  },
  csv: { title: 'Export the table', extensions: ['csv'], saves: true },
  labelTable: { title: 'Export the label table', extensions: TABLE_EXTENSIONS, saves: true },
  levels: { title: 'Export the atlas as a folder', extensions: [], saves: true },
  release: { title: 'Release the atlas as a folder', extensions: [], saves: true },
  sections: { title: 'Choose the folder of PNG sections', extensions: [], folder: true },
  colours: { title: "Open the sections' colour table", extensions: TABLE_EXTENSIONS },
  networks: { title: 'Choose ONNX models', extensions: ['onnx'], several: true },
  batchScans: {
    title: 'Choose scans, or a list of them',
    extensions: [...VOLUME_EXTENSIONS, 'txt', 'csv', 'tsv'],
    several: true,
  },
  bids: { title: 'Choose a BIDS folder', extensions: [], folder: true },
  derivatives: { title: 'Choose a folder for the results', extensions: [], folder: true },
  sectionPoints: { title: "Open the sections' landmarks", extensions: POINT_EXTENSIONS },
  mriPoints: { title: "Open the MRI's landmarks", extensions: POINT_EXTENSIONS },
  template: { title: 'Choose a template folder', extensions: [], folder: true },
  templateArchive: {
    title: "Choose a template's archive",
    extensions: ['tgz', 'gz', 'tar', 'zip'],
  },
  pair: {
    title: 'Choose the transform, or the transform.json of its folder',
    extensions: ['json', 'mat', 'txt', 'tfm', '1d', '1D', 'nii', 'gz'],
  },
  scanPoints: { title: "Open the scan's landmarks", extensions: POINT_EXTENSIONS },
  templatePoints: { title: "Open the template's landmarks", extensions: POINT_EXTENSIONS },
  result: {
    title: 'Add a warped image or a transform',
    extensions: [...VOLUME_EXTENSIONS, 'mat', 'txt', 'tfm', '1d', '1D', 'json'],
    several: true,
  },
  resultFolder: { title: 'Add a folder of ANTs or Earbar', extensions: [], folder: true },
  transform: { title: 'Export the transform as a folder', extensions: [], saves: true },
  mesh: { title: 'Export the surface', extensions: MESH_EXTENSIONS, saves: true },
  vertexData: { title: 'Export the overlay', extensions: VERTEX_DATA_EXTENSIONS, saves: true },
  scene: {
    title: 'Export the scene',
    extensions: ['glb', 'stl', 'ply', 'obj', 'gii'],
    saves: true,
  },
  figure: { title: 'Export the figure', extensions: ['png'], saves: true },
  review: { title: 'Export a review file', extensions: ['html'], saves: true },
  sheet: { title: 'Export the sheet', extensions: ['html', 'pdf'], saves: true },
  qc: { title: 'Export the QC page', extensions: ['html'], saves: true },
  markups: { title: 'Export Slicer markups', extensions: ['json'], saves: true },
  solid: { title: 'Export for printing', extensions: ['stl'], saves: true },
  planFolder: { title: 'Export the plan as a folder', extensions: [], saves: true },
};

import { colourChannels, defaultColour, type Label, type LabelTable } from '../../labels/table.ts';
import { MAX_LABEL_ID } from '../../labels/table.ts';
import { writeTsv } from '../../release/tables.ts';
import { counted, distinct } from '../../wording.ts';
import { writeCsv } from '../csv.ts';
import { guarded, joinRows } from '../points/cells.ts';
import { writeCharmKeys } from './charm.ts';
import type { TableFormat } from './entries.ts';
import { ITKSNAP_MAX_ID, writeItksnapTable } from './itksnap.ts';
import { writeAtlasPoints, writeValueLabels } from './niml.ts';
import { WORKBENCH_MAX_ID, writeWorkbenchList } from './workbench.ts';

type Part = 'colours' | 'abbreviations' | 'hierarchy';

interface Format {
  title: string;
  /** What follows a layer's name in the name of its file. */
  ending: string;
  /** The file names that ask for it. */
  named: RegExp;
  holds: Part[];
  maxId: number;
  /** A name as the format can hold it. */
  spell?(name: string): string;
  /** Its program refuses or drops a second label of one name. */
  uniqueNames?: boolean;
  write(table: LabelTable): string;
}

const ALL: Part[] = ['colours', 'abbreviations', 'hierarchy'];
const INT32_MAX = 2 ** 31 - 1;
const SLICER_MAX_ID = 1_000_000;

const withoutQuotes = (name: string): string => name.replaceAll('"', "'");
const oneWord = (name: string): string => withoutQuotes(name).replaceAll(' ', '_');
const isNested = ({ labels }: LabelTable): boolean => labels.some(({ parent }) => parent !== 0);

const lines = (head: string[], labels: Label[], row: (label: Label) => unknown[]): string =>
  [...head, ...labels.map((label) => row(label).join(' ')), ''].join('\n');

/** FreeSurfer's last number is a transparency, and Slicer's an opacity. */
const colourTable = (head: string[], last: number) => (table: LabelTable) =>
  lines(head, table.labels, ({ id, name, colour }) => [id, name, ...colourChannels(colour), last]);

function writeOwnCsv(table: LabelTable): string {
  const width = isNested(table) ? 6 : 4;
  const rows = table.labels.map(({ id, name, abbreviation, colour, parent, level }) =>
    [id, guarded(name), guarded(abbreviation), colour, parent || '', level].map(String),
  );
  const headings = ['id', 'name', 'abbreviation', 'colour', 'parent', 'level'];
  return joinRows(
    [headings, ...rows].map((row) => row.slice(0, width)),
    ',',
  );
}

function writeBids(table: LabelTable): string {
  const width = isNested(table) ? 6 : 4;
  return writeTsv(
    ['index', 'name', 'abbreviation', 'color', 'parent', 'level'].slice(0, width),
    table.labels.map(({ id, name, abbreviation, colour, parent, level }) =>
      [id, name, abbreviation, colour, parent || undefined, level].slice(0, width),
    ),
  );
}

function writeSlicerCsv({ labels }: LabelTable): string {
  return writeCsv(
    ['LabelValue', 'Name', 'Color_R', 'Color_G', 'Color_B', 'Color_A'],
    labels.map(({ id, name, colour }) => [id, name, ...colourChannels(colour), 255]),
  );
}

export const TABLE_FORMATS: Record<TableFormat, Format> = {
  csv: {
    title: 'CSV',
    ending: '.csv',
    named: /(?<!\.labels)\.csv$/i,
    holds: ALL,
    maxId: MAX_LABEL_ID,
    write: writeOwnCsv,
  },
  bids: {
    title: 'BIDS dseg.tsv',
    ending: '_dseg.tsv',
    named: /\.tsv$/i,
    holds: ALL,
    maxId: MAX_LABEL_ID,
    write: writeBids,
  },
  itksnap: {
    title: 'ITK-SNAP label description',
    ending: '_labels.txt',
    named: /(\.label|_labels\.txt)$/i,
    holds: ['colours'],
    maxId: ITKSNAP_MAX_ID,
    spell: withoutQuotes,
    write: ({ labels }) => writeItksnapTable(labels),
  },
  freesurfer: {
    title: 'FreeSurfer colour table',
    ending: '_LUT.txt',
    named: /(\.lut|\.ctab|LUT\.txt)$/i,
    holds: ['colours'],
    maxId: INT32_MAX,
    spell: oneWord,
    write: colourTable(['#No. Label Name: R G B A', '0 Unknown 0 0 0 0'], 0),
  },
  slicer: {
    title: 'Slicer colour table',
    ending: '.ctbl',
    named: /\.ctbl$/i,
    holds: ['colours'],
    maxId: SLICER_MAX_ID,
    spell: oneWord,
    write: colourTable(['# Color table file', '0 Background 0 0 0 0'], 255),
  },
  'slicer-csv': {
    title: 'Slicer CSV colour table',
    ending: '.labels.csv',
    named: /\.labels\.csv$/i,
    holds: ['colours'],
    maxId: SLICER_MAX_ID,
    spell: withoutQuotes,
    write: writeSlicerCsv,
  },
  workbench: {
    title: 'Workbench label list',
    ending: '_label_list.txt',
    named: /label_?list\.txt$/i,
    holds: ['colours'],
    maxId: WORKBENCH_MAX_ID,
    uniqueNames: true,
    write: ({ labels }) => writeWorkbenchList(labels),
  },
  'afni-key': {
    title: 'AFNI text key',
    ending: '_key.txt',
    named: /_key\.txt$/i,
    holds: [],
    maxId: INT32_MAX,
    spell: oneWord,
    uniqueNames: true,
    write: ({ labels }) => lines([], labels, ({ id, name }) => [id, name]),
  },
  'afni-niml': {
    title: 'AFNI NIML label table',
    ending: '.niml.lt',
    named: /\.lt$/i,
    holds: [],
    maxId: INT32_MAX,
    uniqueNames: true,
    write: ({ labels }) => writeValueLabels(labels),
  },
  'afni-atlas': {
    title: 'AFNI atlas point list',
    ending: '.niml',
    named: /\.niml$/i,
    holds: ['abbreviations'],
    maxId: 2 ** 15 - 1,
    write: ({ labels }) => writeAtlasPoints(labels),
  },
  charm: {
    title: 'CHARM key',
    ending: '_key_all.txt',
    named: /_key_all\.txt$/i,
    holds: ['abbreviations', 'hierarchy'],
    maxId: MAX_LABEL_ID,
    write: (table) => writeCharmKeys(table, new Set())[1],
  },
};

export function formatNamed(path: string): TableFormat | undefined {
  const names = Object.keys(TABLE_FORMATS) as TableFormat[];
  return names.find((name) => TABLE_FORMATS[name].named.test(path));
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** The table as a format can hold it, and what that loses. */
export function fitTable(
  table: LabelTable,
  format: TableFormat,
): { table: LabelTable; warnings: string[] } {
  const { title, holds, maxId, spell = String, uniqueNames } = TABLE_FORMATS[format];
  const kept = table.labels.filter(({ id }) => id <= maxId);
  const taken = new Set<string>();
  const labels = kept.map((label) => {
    const spelled = spell(oneLine(label.name)) || `Label_${label.id}`;
    const name =
      uniqueNames && taken.has(spelled) ? distinct(`${spelled}_${label.id}`, taken) : spelled;
    taken.add(name);
    return { ...label, name, abbreviation: oneLine(label.abbreviation) };
  });
  const has: Record<Part, boolean> = {
    colours: kept.some(({ id, colour }) => colour !== defaultColour(id)),
    abbreviations: kept.some(({ abbreviation }) => abbreviation),
    hierarchy: isNested(table),
  };
  const lost = ALL.filter((part) => has[part] && !holds.includes(part));
  const changed = [...kept.keys()].filter((n) => kept[n].name !== labels[n].name);
  const warnings = [
    kept.length < table.labels.length &&
      `The ${title} holds no id above ${maxId.toLocaleString('en-US')}, so it leaves out ${counted(table.labels.length - kept.length, 'label')}.`,
    lost.length > 0 && `The ${title} has no place for the ${lost.join(' or the ')}.`,
    changed.length > 0 &&
      `The ${title} needs ${counted(changed.length, 'name')} changed: "${kept[changed[0]].name}" becomes "${labels[changed[0]].name}".`,
  ];
  return { table: { ...table, labels }, warnings: warnings.filter((text) => text !== false) };
}

export function writeLabelTable(
  whole: LabelTable,
  format: TableFormat,
): { text: string; warnings: string[] } {
  const { table, warnings } = fitTable(whole, format);
  return { text: TABLE_FORMATS[format].write(table), warnings };
}

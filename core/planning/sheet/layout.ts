import { html, type Markup } from '../../formats/html.ts';
import { cautionsOf } from '../cautions.ts';
import type { Finding, Study } from '../study.ts';
import { shortened } from './figures.ts';
import { hardwareBlock } from './hardware.ts';
import { GAP_MM, HEADING_MM, heightMm, PAGE_MM, ROW_MM, type Block } from './measuring.ts';
import { positionBlock } from './position.ts';
import { settingBlock } from './setting.ts';
import { FOOTER_MM, HEADER_MM } from './style.ts';
import { LEAST_ROWS, tableBlock } from './tables.ts';
import { warningBlock } from './warnings.ts';

const PICTURE_MM = { least: 32, fair: 44, most: 72 };
/** The header, the footer, and the pictures' captions and legend. */
const FRAME_MM = HEADER_MM + FOOTER_MM + 2 * ROW_MM + 2 * GAP_MM;
const FAIR_ROWS = 12;
const NOTE_LETTERS = { full: 330, brief: 80 };

export interface Layout {
  /** What stands above and below the pictures, and how tall those are. */
  above: Markup[];
  below: Markup[];
  pictureMm: number;
}

function noteBlock({ trajectory: { notes } }: Finding, isBrief: boolean): Block {
  const text = shortened(notes, NOTE_LETTERS[isBrief ? 'brief' : 'full']);
  if (!text) return { markup: '', heightMm: 0 };
  const { markup } = html`<p><b>Notes:</b> ${text}</p>`;
  return { markup, heightMm: heightMm(`NOTES: ${text}`, PAGE_MM.width) };
}

const taken = (...blocks: Block[]): number =>
  blocks.reduce((sum, block) => sum + (block.heightMm && block.heightMm + GAP_MM), 0);

/**
 * The warnings have the first claim on the page, the tables the next, and the pictures take the rest.
 * The notes and the hardware are cut short before any warning is left out.
 */
export function layoutOf(study: Study, finding: Finding, isBrief = false): Layout {
  const upper = [settingBlock(study.plan, finding.readout), positionBlock(study.plan, finding)];
  const lower = [hardwareBlock(study, finding, isBrief), noteBlock(finding, isBrief)];
  const roomMm = PAGE_MM.height - FRAME_MM - taken(...upper, ...lower);
  const leftBy = (rows: number, pictureMm: number): number =>
    roomMm - taken(tableBlock(study, finding, rows)) - pictureMm - GAP_MM;
  const warnings = warningBlock(
    cautionsOf(study, finding),
    leftBy(FAIR_ROWS - 2, PICTURE_MM.fair - 6),
    leftBy(LEAST_ROWS, PICTURE_MM.least),
  );
  if (!warnings.isWhole && !isBrief) return layoutOf(study, finding, true);
  const rowsWith = (pictureMm: number): number =>
    Math.floor((roomMm - taken(warnings) - pictureMm - HEADING_MM - GAP_MM) / ROW_MM) - 1;
  const modest = Math.min(FAIR_ROWS, rowsWith(PICTURE_MM.fair - 6));
  const tables = tableBlock(
    study,
    finding,
    Math.max(LEAST_ROWS, modest, rowsWith(PICTURE_MM.fair)),
  );
  const restMm = Math.floor(roomMm - taken(warnings, tables));
  return {
    above: [warnings, ...upper],
    below: [tables, ...lower],
    pictureMm: Math.max(PICTURE_MM.least, Math.min(PICTURE_MM.most, restMm)),
  };
}

import { GAP_MM, HEADING_MM, LEADING, PAGE_MM, ROW_MM, TEXT_PT } from './measuring.ts';
import { SETTING_ROW_MM, TARGET_ROW_MM } from './setting.ts';
import { FLAG_MM, WARNING_STYLES } from './warnings.ts';

export const HEADER_MM = 19;
export const FOOTER_MM = 7.5;

/**
 * Nothing rests on the body, so that the app can show the pages in a shadow root. No meaning rests
 * on a colour, nor on a background, which a browser may leave out of a print.
 */
export const SHEET_STYLE = `
@page { margin: 10mm; }
body { margin: 0; }
.sheet, .sheet * { box-sizing: border-box; margin: 0; padding: 0; min-width: 0; }
.sheet {
  width: ${PAGE_MM.width}mm; height: ${PAGE_MM.height}mm; margin: 0 auto; overflow: hidden;
  display: flex; flex-direction: column; gap: ${GAP_MM}mm; break-inside: avoid;
  color: #000; background: #fff; color-scheme: light; text-align: left; overflow-wrap: anywhere;
  font: ${TEXT_PT}pt / ${LEADING} Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans Condensed', sans-serif;
  font-variant-numeric: tabular-nums; print-color-adjust: exact; -webkit-print-color-adjust: exact;
}
.sheet + .sheet { break-before: page; }
@media screen { .sheet { box-sizing: content-box; padding: 10mm; margin: 4mm auto; box-shadow: 0 0 2mm #0006; } }
.sheet > * { flex: none; }
.line, section > h2, th, td { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.line { line-height: ${ROW_MM}mm; height: ${ROW_MM}mm; }
small { font-size: 7pt; font-weight: 400; }
i { display: inline-block; width: 70%; height: 3mm; border-bottom: 0.2mm solid; }
.sheet h2 { font-size: 9pt; height: ${HEADING_MM - 0.6}mm; line-height: 3.6mm; margin-bottom: 0.6mm; border-bottom: 0.3mm solid; }
.sheet h2 small { margin-left: 1mm; }
.pair { display: grid; grid-template-columns: 112mm 1fr; column-gap: 4mm; }
table { width: 100%; table-layout: fixed; border-collapse: separate; border-spacing: 0; font: inherit; }
th { text-align: left; font-weight: 400; }

header { height: ${HEADER_MM}mm; display: grid; grid-template-columns: 52mm 1fr 48mm; gap: 4mm; align-items: center; }
.side { height: ${HEADER_MM}mm; border: 1.1mm solid; display: grid; place-content: center; text-align: center; white-space: nowrap; }
.side b { font-size: 36pt; line-height: 12mm; }
.side.midline b { font-size: 27pt; }
h1.line { font-size: 17pt; height: 8mm; line-height: 8mm; }
h1 i { height: 6mm; }
.line.name, .line.aim { font-size: 10.5pt; height: 5mm; line-height: 5mm; }
.name { font-weight: 700; }
.record { text-align: right; }

.sheet .warnings { border: 0.5mm solid; border-left-width: 2mm; padding: 1.2mm 1.5mm; }
.sheet .warnings h2 { display: flex; flex-wrap: wrap; column-gap: 1.5mm; height: auto; margin: 0; border: 0; font-size: 8pt; text-transform: uppercase; }
.sheet .warnings h2 > * { line-height: ${FLAG_MM - 1}mm; margin-bottom: 1mm; }
.sheet .warnings strong { padding: 0 1.5mm; color: #fff; background: #000; }
.warnings ol { list-style: none; counter-reset: warning; }
.sheet .warnings li { counter-increment: warning; padding-left: 5mm; text-indent: -5mm; }
.warning::before { content: counter(warning) '. '; font-weight: 700; display: inline-block; min-width: 5mm; text-indent: 0; }
${Object.entries(WARNING_STYLES)
  .map(([name, size]) => `.${name} ol { font-size: ${size}pt; }`)
  .join('\n')}
.sheet .tight li { display: inline; padding: 0; }
.tight .warning::before { display: inline; }
.rest { font-weight: 700; }

.sheet .setting .pair { grid-template-columns: 54mm 1fr; margin-bottom: 1mm; }
.angles { display: grid; grid-template-columns: 1fr 1fr; align-content: center; white-space: nowrap; }
.angles small { display: block; }
.angles b { font-size: 22pt; line-height: 9mm; }
.angles .lean, .angles .rule { grid-column: span 2; }
.lean { font-size: 8.5pt; font-weight: 700; }
.rule { font-size: 7pt; }
.setting tr > *, .position tr > * { height: ${SETTING_ROW_MM}mm; line-height: 3.6mm; }
.setting tr > * { font-size: 8.5pt; border-bottom: 0.1mm solid #888; }
.sheet .setting tr > * + * { width: 29mm; text-align: right; padding-right: 1.5mm; }
.sheet .setting th:first-child { padding-left: 1.5mm; }
.setting td { font-size: 10pt; }
.setting .heads th { font-weight: 700; }
.setting .heads small { font-size: 6.5pt; }
.setting .target > * { height: ${TARGET_ROW_MM}mm; line-height: 7mm; font-size: 10.5pt; font-weight: 700; border-block: 0.5mm solid #000; }
.setting .target td { font-size: 19pt; }
.none { font-size: 13pt; font-weight: 700; line-height: ${TARGET_ROW_MM}mm; }
.position th { width: 12mm; font-weight: 700; }
.position td b { font-size: 9.5pt; }
.frame { font-size: 7pt; }

.sheet > .pictures { flex: 0 1 auto; min-height: 0; display: flex; flex-direction: column; font-size: 7pt; }
.pictures > div { display: flex; justify-content: space-between; min-height: 0; }
.pictures .line { flex: none; }
figure { display: flex; flex-direction: column; font-weight: 700; }
figure > svg { min-height: 0; }
path, rect, circle { fill: none; stroke: #fff; stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round; }
rect { stroke: #000; stroke-width: 2; }
.casing { stroke: #000; stroke-width: 3.6; }
.probe path, .bar path { stroke-width: 2.6; }
.probe .casing, .bar .casing { stroke-width: 5.4; }
.ink path { stroke: #000; stroke-width: 1.6; }
.ink .casing { stroke: #fff; stroke-width: 3.6; }
.axes path { stroke-width: 1; stroke-dasharray: 6 6; }
.axes .casing { stroke-width: 2; }
.wall path { stroke-width: 3; }
.entry path { stroke-width: 11; }
.entry .casing { stroke-width: 15; }
text { font-size: 17px; fill: #fff; stroke: #000; stroke-width: 4; stroke-linejoin: round; paint-order: stroke; text-anchor: middle; dominant-baseline: central; }
text.ink { font-size: 14px; fill: #000; stroke: #fff; stroke-width: 3; }
.letter { font-size: 27px; stroke-width: 6; }
.start { text-anchor: start; }
.end { text-anchor: end; }

.sheet .rows tr > * { height: ${ROW_MM}mm; line-height: 3.3mm; width: 12mm; padding-right: 2.5mm; text-align: right; border-bottom: 0.1mm solid #bbb; }
.sheet .rows tr > :last-child { width: auto; padding: 0; text-align: left; }
.rows th { font-size: 6.5pt; }
.sheet .depths tr > :nth-child(3), .sheet .screws tr > :nth-child(4) { width: 15mm; }
.sheet .clearances tr > :nth-child(-n + 2), .sheet .contacts tr > :first-child { width: 14mm; }
.sheet .contacts tr > :nth-child(2) { width: 20mm; }
.sheet .screws tr > :nth-child(-n + 3) { width: 11.5mm; }
.bold { font-weight: 700; }
.sheet .tables * + h2 { margin-top: ${2 * ROW_MM - HEADING_MM}mm; }
.sheet .grid { float: left; margin-right: 2mm; }
.grid * { stroke: #000; stroke-width: 0.12; }
.grid .axes { stroke-width: 0.06; }
.grid .idle { stroke: #777; stroke-width: 0.25; }
.grid .reaching { stroke-width: 0.85; }

.sheet footer { margin-top: auto; height: ${FOOTER_MM}mm; display: grid; grid-template-columns: 1fr 88mm; gap: 4mm; align-items: end; border-top: 0.3mm solid; font-size: 7pt; }
.sign { white-space: nowrap; text-align: right; }
.sign i { width: 38mm; }
.sign i + i { width: 22mm; }
`;

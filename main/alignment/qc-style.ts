import { EDGE_COLOUR, MASK_COLOUR } from './qc-pictures.ts';

export const QC_STYLE = `
:root {
  --panel: #181c22; --line: #2e353f; --muted: #98a2b0;
  color-scheme: dark; color: #e3e7ec; background: #101317;
  font: clamp(14px, 0.8vw, 22px) / 1.5 Inter, system-ui, sans-serif;
  font-variant-numeric: tabular-nums; print-color-adjust: exact;
}
* { box-sizing: border-box; margin: 0; }
body { max-width: 92rem; margin: auto; padding: 2rem clamp(1rem, 3vw, 2.5rem); display: grid; gap: 2rem; grid-template-columns: minmax(0, 1fr); }
h1, h2, li, td { overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; font-weight: 600; line-height: 1.25; }
h2 { font-size: 1.15rem; font-weight: 600; }
h1 span { font-weight: 400; }
h1 span, p, dt, th, small, figcaption, footer { color: var(--muted); }
section > p { margin: 0.1rem 0 0.8rem; }
ul { padding-left: 1.2rem; margin-top: 0.4rem; }
header { display: grid; gap: 1rem; }
.good { --tone: #63d297; } .doubtful { --tone: #f0b85a; } .failed { --tone: #ff8578; }
.verdict { padding: 0.9rem 1.2rem; border-radius: 6px; background: var(--panel); border-left: 4px solid var(--tone); }
.verdict h2 { color: var(--tone); font-size: 1.3rem; }
.verdict p { color: inherit; }
dl { display: flex; flex-wrap: wrap; gap: 0.5rem; white-space: nowrap; }
dl div { flex: auto; padding: 0.7rem 1rem; border-radius: 6px; background: var(--panel); }
dd { font-size: 1.35rem; font-weight: 600; }
dd small { display: block; font-size: 0.85rem; font-weight: 400; }
.edges { color: ${EDGE_COLOUR}; } .mask { color: ${MASK_COLOUR}; }
.row { display: flex; gap: 4px; margin-bottom: 0.5rem; break-inside: avoid; }
figure { flex: 1; min-width: 0; }
figure div { position: relative; }
img { display: block; width: 100%; border-radius: 4px; }
figcaption { font-size: 0.8rem; text-align: center; }
figure b { position: absolute; font-size: 0.75rem; line-height: 1; text-shadow: 0 0 2px #000, 0 0 3px #000, 0 0 4px #000; }
.left, .right { top: calc(50% - 0.5em); } .top, .bottom { left: calc(50% - 0.35em); }
.left { left: 3px; } .right { right: 3px; } .top { top: 3px; } .bottom { bottom: 3px; }
.scroll { overflow-x: auto; }
table { width: 100%; min-width: 44rem; border-collapse: collapse; }
th, td { padding: 0.35rem 0.7rem; border-bottom: 1px solid var(--line); text-align: right; }
th { font-weight: 400; }
tr > :nth-child(-n + 2) { text-align: left; }
tr > :first-child { padding-left: 0; }
svg { width: 12rem; height: 0.7rem; }
rect { fill: #4cc9c0; } rect + rect { fill: var(--muted); }
footer { font-size: 0.85rem; padding-top: 1rem; border-top: 1px solid var(--line); }
`;

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { html } from '../../core/formats/html.ts';
import { Problem } from '../../core/problem.ts';
import { ABOUT_ID, type ReviewFile } from '../../core/review-file/about.ts';
import { builtFile } from '../installation.ts';

const TYPES: Record<string, string> = { '.svg': 'image/svg+xml', '.woff2': 'font/woff2' };
/** A font or an icon, by the name with a hash that the build gave it. */
const ASSET = /(?:\.\/)?([\w-]+-[\w-]{8}\.(?:svg|woff2))/g;

/** The app's own script, style and icon, each with its assets inside it. */
function builtPage(): { script: string; style: string; icon: string } {
  const path = builtFile('#page');
  const read = (name: string): Buffer => readFileSync(join(dirname(path), name));
  const inlined = (text: string): string =>
    text.replace(
      ASSET,
      (_, name: string) => `data:${TYPES[extname(name)]};base64,${read(name).toString('base64')}`,
    );
  const page = readFileSync(path, 'utf8');
  const [script, style, icon] = ['js', 'css', 'svg'].map((ending) => {
    const name = new RegExp(`"\\./([\\w-]+\\.${ending})"`).exec(page)?.[1];
    if (name) return inlined(ending === 'svg' ? name : read(name).toString());
    throw new Problem(`${path}: The built page is incomplete.`, 'Run "npm run build".');
  });
  // These occur only in the script's literals. The HTML parser would act on them, or replace them.
  const escaped = script.replace(/<(?=!--|\/?script)/gi, '\\x3C').replaceAll('\0', '\\x00');
  return { script: escaped, style, icon };
}

const hashOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** All that comes before the parts. So a file that was cut off still starts, and can say so. */
export function pageStart(about: ReviewFile): string {
  const { script, style, icon } = builtPage();
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    'font-src data:',
    'img-src data:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    html`<title>${about.name} - Earbar review</title>`.markup,
    `<link rel="icon" href="${icon}">`,
    `<script type="application/json" id="${ABOUT_ID}">${JSON.stringify(about).replaceAll('<', '\\u003c')}</script>`,
    `<style>${style}</style>`,
    `<script type="module">${script}</script>`,
    '</head>',
    '<body>',
    '<div id="app">Opening… If nothing follows, save this file and open it in a current Chrome, Edge, Firefox or Safari.</div>',
    '',
  ].join('\n');
}

export function partElement(id: string, deflated: Buffer): string {
  return `<script type="application/octet-stream" id="${id}">${deflated.toString('base64')}</script>\n`;
}

export const PAGE_END = '</body>\n</html>\n';

const ONLY_THE_SHEET = `
@page { margin: 10mm; }
@media screen { .printed { display: none; } }
@media print {
  :root { background: none; color-scheme: light; }
  body { overflow: visible; }
  body > :not(.printed) { display: none !important; }
  .printed { all: initial; display: block; }
}`;

function styleOf(rules: string): CSSStyleSheet {
  const style = new CSSStyleSheet();
  style.replaceSync(rules);
  return style;
}

/** The page's policy allows no inline style, so the sheet's own is adopted by a shadow root. */
export function layOutSheet(
  paper: HTMLElement,
  html: string,
  adapt = (rules: string): string => rules,
): void {
  const [styled, rules = ''] = /<style>([^]*?)<\/style>/.exec(html) ?? [''];
  const { body } = new DOMParser().parseFromString(html.replace(styled, ''), 'text/html');
  const root = paper.shadowRoot ?? paper.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [styleOf(adapt(rules))];
  root.replaceChildren(...body.children);
}

/** Has the browser print the sheet in place of the page. */
export async function printSheet(html: string): Promise<void> {
  document.querySelector('.printed')?.remove();
  const paper = Object.assign(document.createElement('div'), { className: 'printed' });
  layOutSheet(document.body.appendChild(paper), html);
  document.adoptedStyleSheets = [styleOf(ONLY_THE_SHEET)];
  const pictures = [...(paper.shadowRoot?.querySelectorAll<HTMLImageElement>('img, image') ?? [])];
  await Promise.allSettled(pictures.map(async (picture) => picture.decode()));
  addEventListener('afterprint', () => (paper.remove(), (document.adoptedStyleSheets = [])), {
    once: true,
  });
  print();
}

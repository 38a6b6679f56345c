/** Long enough for a browser that first asks where to put it. */
const LIFE_MS = 600_000;

/** Hands a text to the browser to save, which is the only way out of a review file. */
export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LIFE_MS);
}

/** Cuts the paths in a text down to their files' names. */
export type Scrub = (text: string) => string;

const MOST_FOLDERS = 30;
const WORD_START = String.raw`(?<![^\s"'“(=[,:;])`;
/** A name may hold spaces, but does not run on past a file's extension or the end of a clause. */
const FOLDER = String.raw`(?!\s)(?:(?!\.\w+[\s)]|[.:;]\s)[^\\/"\n]){1,255}[\\/]`;
/** From a root, a drive, a share or a home. */
const ABSOLUTE = new RegExp(
  String.raw`${WORD_START}(?:[a-z]:|~|\.\.?|\\)?[\\/](?:${FOLDER})+`,
  'gi',
);
/** Only an extension tells it from "CA1/CA2". */
const RELATIVE = new RegExp(
  String.raw`${WORD_START}[^\s"'“(=[,;]{0,1000}[\\/](?=[^\s\\/]{1,255}\.[a-z])`,
  'gi',
);

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** `paths` are those that the project knows, whose folders are found whatever they are called. */
export function scrubberFor(paths: readonly string[]): Scrub {
  const tails = paths.flatMap((path) => {
    const folders = path
      .split(/(?<=[\\/])/)
      .slice(0, -1)
      .slice(-MOST_FOLDERS);
    return folders.map((_, n) => literally(folders.slice(n).join('')));
  });
  const known = new RegExp(
    String.raw`(?:${[...new Set(tails), '/'].join('|')})(?=[^\\/]{1,255}\.[a-z])`,
    'gi',
  );
  // A separator stays in their place, so that any folders before them are still seen to be folders.
  return (text) => text.replace(known, '/').replace(ABSOLUTE, '').replace(RELATIVE, '');
}

/** What a review file says of itself. It is read before anything is inflated. */
export interface ReviewFile {
  /** Shared by all copies of the project. */
  identity: string;
  /** The journal row that the file shows. */
  revision: number;
  /** The project's. */
  name: string;
  /** Milliseconds since 1970. */
  written: number;
  /** The earlier version that it holds, for the `baseline` route. */
  earlier: { revision: number; title: string } | null;
  /** The names of the images whose values are rounded. */
  rounded: string[];
  terms: Terms[];
}

/** The terms of use of a layer or an overlay. */
export interface Terms {
  id: number;
  name: string;
  notice: string;
}

/** About the longest text that a browser holds. */
export const MOST_BYTES = 500e6;

/** The id of the element that holds a `ReviewFile`. */
export const ABOUT_ID = 'earbar-review';

/** Each part is an element that holds one message of the wire's format, deflated and in base 64. */
export function partId(...key: (string | number)[]): string {
  return ['earbar', ...key].map(encodeURIComponent).join(':');
}

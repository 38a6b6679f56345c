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
}

/** The ids of the page's elements that hold data. */
export const ELEMENTS = { about: 'earbar-review' };

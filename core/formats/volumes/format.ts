import type { Grid } from '../../geometry/grid.ts';
import type { Header, Volume } from '../../volume.ts';

/** `either` is raw or zipped, as the file's first bytes tell. */
export type Encoding = 'raw' | 'either' | 'gzip' | 'zlib' | 'bzip2';

/** Where the voxels' bytes are. */
export interface Storage {
  /**
   * Names from the header's folder, which share the voxels equally, or the ending of one file
   * with the header's stem. Without it they are in the header's own file.
   */
  files?: string[] | { ending: string };
  /** Bytes, and then lines, that are passed over before decoding. */
  start?: number;
  lines?: number;
  encoding: Encoding;
  /** Decoded bytes before the voxels. -1 puts the voxels at the end. */
  offset: number;
  /** For voxels that are spelt out: the most text that they may take, and how to read it. */
  text?: { mostBytes: number; parse(text: Uint8Array, bytes: number): Uint8Array };
  /** How much is wanted of what follows the voxels. */
  tailBytes?: number;
}

export interface Body {
  before: Uint8Array;
  /** Taken over, and may be changed in place. */
  voxels: Uint8Array;
  after: Uint8Array;
}

/** All that a header says, which is enough to know how much to read. Nothing large is made yet. */
export interface VolumePlan {
  grid: Grid;
  header: Header;
  warnings: string[];
  storage: Storage;
  dataBytes: number;
  /** The bytes of the finished voxels, where they can exceed those that are stored. */
  finishedBytes?: number;
  /** Its warnings are those that only the voxels show. */
  finish(body: Body): Pick<Volume, 'data'> & Partial<Volume>;
}

/** One file: bytes as they are, and then bytes to be zipped. */
export interface EncodedFile {
  plain: Uint8Array[];
  zipped: Uint8Array[];
}

export interface Encoded {
  files: EncodedFile[];
  warnings: string[];
}

export interface Writer {
  /** In lower case, without the first dot. */
  ending: string;
  /** What a menu calls it. Without one it is not offered. */
  title?: string;
  /** Whom it is for. */
  note?: string;
  /** The endings of its files, if there are several. */
  parts?: string[];
  /** It takes only labels, and holds their names and colours for other programs. */
  segments?: boolean;
  keepsExtensions?: boolean;
  /** `names` are those of its files, without their folder. */
  write(volume: Volume, names: string[]): Encoded;
}

export interface VolumeFormat {
  name: string;
  /** Of the file that holds the header. Each may be followed by .gz. */
  endings: string[];
  /** Where voxels may lie apart: the ending of their file, and that of its header. */
  pair?: { voxels: string[]; header: string };
  /** The ending of a further file that the header may have beside it. */
  sidecar?: string;
  /** Given the file's first bytes, unzipped. No two formats recognise the same. */
  recognises(start: Uint8Array): boolean;
  /** How many bytes `plan` needs. Infinity while these do not tell. */
  headerBytes(start: Uint8Array): number;
  plan(head: Uint8Array, sidecar?: Uint8Array): VolumePlan;
  writers?: Writer[];
}

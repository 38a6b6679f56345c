import type { z } from 'zod';
import type { Grid } from '../geometry/grid.ts';
import type { LabelTable } from '../labels/table.ts';
import type { partSchema } from '../library/roles.ts';
import type { SourceFile } from '../provenance/record.ts';
import type { SegmentRecord } from '../segmenting/record.ts';
import type { Header, Scale, VoxelType } from '../volume.ts';

interface LayerBase {
  id: number;
  name: string;
  /** What the layer is called when it is exported. */
  fileName: string;
  /** Where it was read from, so that an export never replaces it. Empty if from no file. */
  sourcePath: string;
  /** The files that it was read from. An operation's result has no list, nor has an older project's. */
  sources?: SourceFile[];
  grid: Grid;
  header: Header;
  warnings: string[];
  /** What it is to the template whose copy it belongs to. */
  part?: z.infer<typeof partSchema>;
  segment?: SegmentRecord;
}

export interface ImageLayer extends LayerBase {
  kind: 'image';
  voxelType: VoxelType;
  scale: Scale;
}

export interface LabelLayer extends LayerBase {
  kind: 'labels';
  table: LabelTable;
  /** Terms of use that must be shown before the layer is edited or exported. */
  notice: string;
  /** The layers that repairs and segmentations have replaced by this one, the oldest first. Their remarks are its own. */
  forebears?: number[];
}

export type Layer = ImageLayer | LabelLayer;

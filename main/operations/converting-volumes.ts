import { holdsLabels, volumeFromAtlas } from '../../core/formats/atlas.ts';
import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import { readWorkbenchExtension } from '../../core/formats/tables/workbench.ts';
import { writerFor } from '../../core/formats/volumes/index.ts';
import { frameCount, type Volume } from '../../core/volume.ts';
import type { Held } from '../files/input-kinds.ts';

function hasNames({ extensions }: Volume): boolean {
  return (
    readAfniExtension(extensions).entries.length + readWorkbenchExtension(extensions).length > 0
  );
}

/** A format without NIfTI's extensions would lose the labels' names, so they are gathered for it. */
export async function volumeFor(
  held: Extract<Held, { kind: 'volume' }>,
  path: string,
): Promise<Volume> {
  const { value } = held;
  const writer = writerFor(path);
  if (!writer || writer.keepsExtensions) return value;
  if (!writer.segments && !(hasNames(value) && holdsLabels(value))) return value;
  return volumeFromAtlas(await held.asLabels(), frameCount(value.header) > 1);
}

import type { Atlas } from '../../core/labels/atlas.ts';
import { charmLayout } from '../files/charm-layout.ts';
import { pendingFiles, writePending } from '../files/output-kinds.ts';
import { unpackLayer } from './exporting.ts';
import type { PackedLayer } from './packing.ts';

interface LevelsExport {
  packed: PackedLayer;
  path: string;
  name: string;
  renumber: boolean;
}

/** Writes a label layer into a folder in CHARM's layout. Returns warnings. */
export async function writeLevels({ packed, path, ...naming }: LevelsExport): Promise<string[]> {
  const { files, warnings } = charmLayout(unpackLayer(packed) as Atlas, naming);
  await writePending(pendingFiles('folder', path, files, true));
  return warnings;
}

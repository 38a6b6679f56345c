import { fileOf, type TemplateFile } from '../../core/library/roles.ts';
import type { Context } from '../../native/control.ts';
import { importFiles } from '../project/importing.ts';
import type { PackedLayer } from '../project/packing.ts';
import type { PackedPiece } from '../project/piece-packing.ts';
import { requireEntry } from './entries.ts';
import { layoutOfEntry } from './finding.ts';

/** A template's T1 and atlases, as if their files had been opened. */
export async function importEntry(
  request: { name: string; voxelMm: number; surfaces: boolean },
  context: Context,
): Promise<(PackedLayer | PackedPiece)[]> {
  const { scope, files } = await layoutOfEntry(requireEntry(request.name), request.voxelMm);
  const having = (wanted: string): TemplateFile[] => files.filter(({ role }) => role === wanted);
  const t1s = having(fileOf(files, 't1') ? 't1' : 'brain');
  const surfaces = request.surfaces ? having('surface').map(({ file }) => file) : [];
  const opened = await Promise.all([
    ...[...t1s, ...having('atlas')].map(({ role, file, table }) => {
      const [as, tables] = [role === 'atlas' ? 'labels' : 'image', table ? [table] : []] as const;
      return importFiles({ scope, paths: [file], tables: [...tables], as }, context);
    }),
    importFiles({ scope, paths: surfaces }, context),
  ]);
  return opened.flat();
}

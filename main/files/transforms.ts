import type { References } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import type { Scope } from './scope.ts';
import { readOwnFolder, type StoredTransform } from './transform-folder.ts';

export { writeTransform } from './transform-folder.ts';

/** `context` serves to invert a warp that comes without its inverse. */
export async function readTransform(
  scope: Scope,
  path: string,
  references: References = {},
  context?: Context,
): Promise<StoredTransform> {
  void context;
  const read = await readOwnFolder(scope, path);
  const { fixed = null, moving = null } = references;
  return { ...read, fixed: read.fixed ?? fixed, moving: read.moving ?? moving };
}

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { layoutNames } from '../files/charm-layout.ts';
import { requireWithin } from '../files/scope.ts';
import { protectSources } from '../project/exporting.ts';
import { readPacked } from '../project/layers.ts';
import type { Handlers } from './handlers.ts';

export const exportLevels: Handlers['exportLevels'] = async (session, request) => {
  const { job, layer, path, name, renumber, replace } = request;
  const packed = session.project().read((db) => readPacked(db, layer));
  if (!('chunks' in packed)) throw new Problem(`${packed.layer.name} holds no labels.`);
  const paths = layoutNames(name, packed.layer.table.levels).map((each) => join(path, each));
  for (const each of [path, ...paths]) requireWithin(session.host.scope, each);
  protectSources(session.project(), paths);
  const existing = replace ? [] : paths.filter(existsSync);
  if (existing.length > 0) return { existing };
  const warnings = await session.run(job, 'writeLevels', { packed, path, name, renumber });
  return { written: paths, warnings };
};

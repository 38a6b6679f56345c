import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Problem } from '../../../core/problem.ts';
import { requireWritable } from '../../files/atomic.ts';
import { whileWriting } from '../../files/errors.ts';
import { pendingFiles, writePending, type FolderFile } from '../../files/output-kinds.ts';
import { ANY_FILE } from '../../files/scope.ts';
import { VERSION } from '../../installation.ts';
import { DESCRIPTION, isBids, PARTICIPANTS } from './bids.ts';
import { UNSTANDARD } from './derivatives.ts';
import { GROUP_FILES } from './group.ts';

const BIDS_VERSION = '1.10.0';

export async function writeFiles(folder: string, files: FolderFile[]): Promise<string[]> {
  const pending = pendingFiles('folder', folder, files, true);
  await writePending(pending);
  return pending.flatMap(({ paths }) => paths);
}

/** Makes a folder the derivative data set of an operation, unless it is that already or holds another. */
export async function claimFolder(folder: string, operation: string): Promise<void> {
  await whileWriting(folder, () => requireWritable(folder));
  const maker = `earbar ${operation}`;
  const stated = await readFile(join(folder, DESCRIPTION), 'utf8').catch(() => '');
  const isOwn = stated.includes(JSON.stringify(maker));
  const own = [PARTICIPANTS, ...Object.values(GROUP_FILES)].find((name) =>
    existsSync(join(folder, name)),
  );
  if (!isOwn && (own || isBids(ANY_FILE, folder))) {
    throw new Problem(
      `${folder}: It holds ${own ?? 'a BIDS data set'}, which "${maker}" did not make.`,
      `Give the results a folder of their own, such as derivatives/earbar-${operation}.`,
    );
  }
  if (isOwn && stated.includes(JSON.stringify(VERSION))) return;
  const description = {
    Name: `Results of ${maker}`,
    BIDSVersion: BIDS_VERSION,
    DatasetType: 'derivative',
    GeneratedBy: [{ Name: 'Earbar', Version: VERSION, Description: maker }],
  };
  const ignored = [...Object.values(GROUP_FILES), ...UNSTANDARD];
  await writeFiles(folder, [
    { name: DESCRIPTION, kind: 'json', value: description },
    { name: '.bidsignore', kind: 'text', value: `${ignored.join('\n')}\n` },
  ]);
}

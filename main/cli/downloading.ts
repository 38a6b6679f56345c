import type { Command } from 'commander';
import type { Added } from '../../core/api/library.ts';
import { PACKAGES } from '../download/packages.ts';
import type { Wish } from '../download/templates.ts';
import { Pool } from '../jobs/pool.ts';
import { interruptibly } from './interrupting.ts';
import { jsonOption } from './options.ts';
import { announce, withProgress } from './printing.ts';

async function download(wish: Wish): Promise<Added> {
  const { downloadTemplate } = await import('../download/templates.ts');
  return interruptibly((signal) =>
    withProgress((onProgress) =>
      downloadTemplate(new Pool(), wish, { signal, onProgress, onNews: announce }),
    ),
  );
}

export function addDownloadCommand(
  group: Command,
  print: (result: Added, json: boolean) => void,
): void {
  group
    .command('download')
    .description(
      'Download the symmetric NMT v2 from AFNI into the library. After an interruption, the same command carries on.',
    )
    .argument('<package>', `${PACKAGES.map(({ id }) => id).join(' or ')}.`)
    .option('--name <name>', 'What --template will call it.')
    .option(
      '--mirror <address>',
      'A web folder that holds the same file. The default is EARBAR_DOWNLOAD_MIRROR.',
    )
    .option(
      '--sha256 <sum>',
      'A checksum to accept in place of the pinned one. The default is EARBAR_DOWNLOAD_SHA256.',
    )
    .addOption(jsonOption())
    .action(
      async (id: string, { json = false, ...options }: Omit<Wish, 'id'> & { json?: boolean }) =>
        print(await download({ id, ...options }), json),
    );
}

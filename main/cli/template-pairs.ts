import { Option, type Command } from 'commander';
import type { PairListing } from '../../core/api/library.ts';
import { REGISTRATION_TYPES } from '../../core/transform/registration.ts';
import { ANY_FILE } from '../files/scope.ts';
import { Pool } from '../jobs/pool.ts';
import { withStaging } from '../library/folders.ts';
import type { Pairing } from '../library/pairing.ts';
import { listPairs, removePair } from '../library/pairs.ts';
import { interruptibly } from './interrupting.ts';
import { jsonOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';

type Json = { json?: boolean };
type Options = Json & Pick<Pairing, 'type' | 'transform'> & { threads?: number };

function tableOf(pairs: PairListing[]): { columns: string[]; rows: string[][] } {
  const rows = pairs.map(({ moving, fixed, isStale, doubts, overlap, landmarkErrorMm }) => [
    moving,
    fixed,
    isStale ? 'stale' : doubts.length > 0 ? 'doubtful' : 'usable',
    overlap.toFixed(3),
    landmarkErrorMm?.toFixed(2) ?? '',
  ]);
  return { columns: ['Moving', 'Fixed', 'State', 'Brain Dice', 'Landmark error (mm)'], rows };
}

async function pair(moving: string, fixed: string, options: Options): Promise<void> {
  const { json = false, threads, type, transform } = options;
  const request = { moving, fixed, type, transform, scope: ANY_FILE };
  const { pair, warnings } = await interruptibly((signal) =>
    withStaging((staging) =>
      withProgress((onProgress) =>
        new Pool(threads).run('pairTemplates', { ...request, staging }, { signal, onProgress }),
      ),
    ),
  );
  printResult(json, pair, { lines: [], table: tableOf([pair]), warnings }, []);
}

async function list({ json = false }: Json): Promise<void> {
  const pairs = await listPairs();
  const table = pairs.length > 0 ? tableOf(pairs) : undefined;
  const lines = table ? [] : ['No templates are paired. See "earbar template pair".'];
  printResult(json, pairs, { lines, table, warnings: [] }, []);
}

async function unpair(one: string, other: string, { json = false }: Json): Promise<void> {
  await removePair(one, other);
  const lines = [`Forgot the pair of ${one} and ${other}.`];
  printResult(json, { removed: [one, other] }, { lines, warnings: [] }, []);
}

export function addPairCommands(group: Command): void {
  const type = new Option(
    `--type <${REGISTRATION_TYPES.join('|')}>`,
    'How freely to register. Default: nonlinear.',
  );
  group
    .command('pair')
    .description('Register two templates of the library, or take their transform, and remember it.')
    .argument('<moving>', 'A name in the library.')
    .argument('<fixed>', 'Another.')
    .option('--transform <transform>', 'One from moving to fixed, in any form that apply reads.')
    .addOption(type.choices(REGISTRATION_TYPES).default('nonlinear').conflicts('transform'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(pair);
  group
    .command('pairs')
    .description('List the remembered pairs.')
    .addOption(jsonOption())
    .action(list);
  group
    .command('unpair')
    .description('Forget a pair.')
    .argument('<one>', 'A name in the library.')
    .argument('<other>', 'Its partner.')
    .addOption(jsonOption())
    .action(unpair);
}

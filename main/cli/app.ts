import { spawn } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { Problem } from '../../core/problem.ts';
import { concerning } from '../files/errors.ts';
import { Pool } from '../jobs/pool.ts';
import { serve } from '../server/server.ts';
import type { Launch } from '../session/session.ts';
import { hasScreen, runDesktop } from './desktop.ts';
import { collect, jsonOption, tableOption, threadsOption, wholeNumber } from './options.ts';

interface Options {
  table?: string[];
  threads?: number;
  folder?: string[];
  port?: number;
  demo?: boolean;
  readOnly?: boolean;
  json?: boolean;
}

/** Resolves with the address once the files are open. The server runs until it is interrupted. */
async function serveLaunch(launch: Launch, options: Options): Promise<string> {
  const given = [...(options.folder ?? [process.cwd()]), ...launch.paths.map((p) => dirname(p))];
  for (const folder of given) await concerning(folder, () => readdirSync(folder));
  const roots = [...new Set(given.map((folder) => realpathSync(folder)))];
  const pool = new Pool(options.threads);
  const { url, session, close } = await serve(pool, roots, options.port ?? 0);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, close);
  session.launch(launch);
  const problem = await session.launched;
  if (problem) {
    close();
    throw new Problem(problem);
  }
  console.log(options.json ? JSON.stringify({ url, folders: roots }) : `Earbar is at ${url}`);
  console.error(
    `It can reach files below ${roots.join(' and ')}; --folder names others. Press Ctrl+C to stop.`,
  );
  pool.keepWarm();
  return url;
}

function openInBrowser(url: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // The address is printed, so a missing opener needs no message.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

function launchOf(paths: string[], { table = [], demo = false, readOnly }: Options): Launch {
  const missing = [...paths, ...table].find((path) => !existsSync(path));
  if (missing === undefined) return { paths, tables: table, demo, readOnly };
  throw new Problem(
    `${missing}: There is no such file or command.`,
    'Check the path, or see "earbar --help".',
  );
}

async function openApp(paths: string[], options: Options): Promise<void> {
  const launch = launchOf(paths, options);
  const obstacle = await runDesktop(launch, options.threads);
  if (!obstacle) return;
  console.error(`${obstacle} Serving the same app to a browser instead.`);
  const folder = options.folder ?? [process.cwd(), homedir()].filter(existsSync);
  const url = await serveLaunch(launch, { ...options, folder });
  if (hasScreen() && process.stdout.isTTY) openInBrowser(url);
}

function folderOption(fallback: string): Option {
  const help = `A folder that the app may reach when it is served, besides those of the files. It can be repeated. Without it, ${fallback}.`;
  return new Option('--folder <folder>', help).argParser(collect);
}

const readOnlyOption = (): Option =>
  new Option(
    '--read-only',
    'Open projects without writing to them or keeping others from editing.',
  );

export function addAppCommands(program: Command): void {
  const filesHelp =
    'A project, or images, label volumes, tables, surfaces and their data, to open.';
  program.argument('[files...]', filesHelp).addOption(tableOption()).addOption(threadsOption());
  program.addOption(readOnlyOption());
  program.addOption(folderOption('the current and the home folder')).action(openApp);
  program
    .command('demo')
    .description('Open the app on a synthetic head.')
    .addOption(threadsOption())
    .action((options: Options) => openApp([], { ...options, demo: true }));
  program
    .command('serve')
    .description('Serve the app to a browser, on loopback only.')
    .argument('[files...]', filesHelp)
    .option('--port <n>', 'The port. Without it, a free one.', wholeNumber(0, 65535))
    .addOption(folderOption('the current folder'))
    .addOption(readOnlyOption())
    .option('--demo', 'Start on the synthetic head.')
    .addOption(tableOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (paths: string[], options: Options) => {
      await serveLaunch(launchOf(paths, options), options);
    });
}

import { spawnSync } from 'node:child_process';

const isInstalled = (program: string) => !spawnSync(program, ['--version']).error;

/** Other programs judge the surfaces that are written. Those checks are skipped where they are absent. */
export const hasWorkbench = isInstalled('wb_command');
export const hasGiftiTool = isInstalled('gifti_tool');
export const hasAdmesh = isInstalled('admesh');

/** What a program prints on both streams. It must succeed. */
export function printed(program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${stdout}${stderr}`);
  return stdout + stderr;
}

import type { Request } from '../../core/api/contract.ts';
import type { PairListing } from '../../core/api/library.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import { notify, reportError } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { acceptNotice, requireStored } from '../project/exporting.ts';
import { layers } from '../project/state.ts';
import { acceptProposals } from '../surfaces/running.ts';
import CarryDialog from './CarryDialog.vue';
import { library, refreshLibrary } from './state.ts';

export type Carrying = Omit<Request<'carryBetween'>, 'job'>;

export const pairingTitle = (moving: string, fixed: string): string =>
  `Pairing ${moving} with ${fixed}`;

export function describePair({ overlap, landmarkErrorMm }: PairListing): string {
  const landmarks = landmarkErrorMm === null ? '' : `, landmarks ${landmarkErrorMm.toFixed(2)} mm`;
  return `brain Dice ${overlap.toFixed(2)}${landmarks}`;
}

/** It runs on while the app is used. */
export function startPairing(moving: string, fixed: string, transform?: string): void {
  runJob(pairingTitle(moving, fixed), (job) =>
    call('pairTemplates', { job, moving, fixed, transform }),
  )
    .then(async ({ pair, warnings }) => {
      await refreshLibrary();
      const text = [`Paired ${moving} with ${fixed}: ${describePair(pair)}.`, ...warnings];
      notify(warnings.length > 0 ? 'warning' : 'info', text.join(' '));
    })
    .catch(reportError);
}

export function arePaired(one: string, other: string): boolean {
  return library.value.pairs.some(
    ({ moving, fixed, isStale }) =>
      !isStale && [one, other].every((name) => name === moving || name === fixed),
  );
}

async function mayPair(moving: string, fixed: string): Promise<boolean> {
  const text = "The library's copy of their transform is deleted once the new one is made.";
  return (
    !arePaired(moving, fixed) ||
    confirmAction(`Replace the pair of ${moving} and ${fixed}?`, text, 'Replace it')
  );
}

export async function pairByRegistering(moving: string, fixed: string): Promise<void> {
  if (await mayPair(moving, fixed)) startPairing(moving, fixed);
}

export async function pairByTransform(moving: string, fixed: string): Promise<void> {
  if (!(await mayPair(moving, fixed))) return;
  const [path] = await choosePaths('pair');
  // A file dialog cannot name a prefix, so one file of ANTs stands for its whole run.
  if (path)
    startPairing(moving, fixed, path.replace(/(0GenericAffine\.mat|1Warp\.nii(\.gz)?)$/, ''));
}

export async function forgetPair({ moving, fixed }: PairListing): Promise<void> {
  const text = "The library's copy of their transform is deleted.";
  if (await confirmAction(`Forget the pair of ${moving} and ${fixed}?`, text, 'Forget it'))
    await call('unpairTemplates', { moving, fixed });
}

export async function carryBetween(): Promise<void> {
  await refreshLibrary();
  const choice = await showDialog<Carrying>(CarryDialog);
  const layer = layers.value.find(({ id }) => id === choice?.layer);
  if (!choice || (layer && !(await acceptNotice(layer)))) return;
  await requireStored();
  const proposal = await runJob('Carrying', (job) => call('carryBetween', { job, ...choice }));
  await acceptProposals(`Carry to ${choice.to}`, [proposal]);
  const { lines, warnings } = proposal.report;
  notify(warnings.length > 0 ? 'warning' : 'info', [...lines, ...warnings].join(' '));
}

import type { Action } from '../../common/action.ts';
import { labelLayer } from '../../project/state.ts';
import { listed, stepFinding } from './findings.ts';
import { showFindings } from './running.ts';

function stepAction(title: string, key: string, steps: 1 | -1): Action {
  const enabled = (): boolean => listed.value.length > 0;
  return {
    title,
    keys: [key],
    enabled,
    run: () => ((showFindings.value = true), stepFinding(steps)),
  };
}

export const CHECK_ACTIONS: Action[] = [
  {
    title: 'Check the atlas',
    keys: ['F7'],
    enabled: () => !!labelLayer.value,
    checked: () => showFindings.value,
    run: () => (showFindings.value = !showFindings.value),
  },
  stepAction('Next finding', 'F8', 1),
  stepAction('Previous finding', 'Shift+F8', -1),
];

import { computed } from 'vue';
import { counted } from '../../core/wording.ts';
import { showOnly } from '../align/accepting.ts';
import { ADD_ANIMAL } from '../align/actions.ts';
import { leaveFor } from '../align/entering.ts';
import { readTemplate } from '../align/templates.ts';
import { cancelJob, isBusy } from '../api/jobs.ts';
import type { Action } from '../common/action.ts';
import { showFindings } from '../curate/checking/running.ts';
import { showSteps } from '../curate/labels.ts';
import { editable, view } from '../project/state.ts';
import { progress, runDue, running, runningJob } from './running.ts';
import { singleActions } from './single.ts';
import { chooseScan, due, form, results, scan, template } from './state.ts';
import {
  atlases,
  canSurvey,
  exportRegions,
  MEASURING,
  openQcPage,
  openRegions,
} from './surveying.ts';

function openSteps(): void {
  const { workspace, draft } = view.value;
  if (workspace === 'Align' && draft.scan && !running.value) chooseScan(draft.scan);
  [showSteps.value, showFindings.value] = [true, false];
  leaveFor('Curate');
}

function adding(title: string, inLibrary: boolean): Action {
  return {
    title,
    enabled: () => editable.value && !running.value,
    async run() {
      const added = await readTemplate(inLibrary, scan.value, 'Segment with it');
      if (added) form.changed.template = added.images[0].id;
    },
  };
}

export const OPEN_STEPS: Action = { title: 'Segment a scan…', needsApp: true, run: openSteps };
export const FROM_LIBRARY = adding('Template from the library…', true);
export const ADD_TEMPLATE = adding('Template from a folder…', false);

export const TRY_DEMO: Action = {
  title: 'Try it on a second synthetic animal',
  enabled: () => !!ADD_ANIMAL.enabled?.(),
  async run() {
    await ADD_ANIMAL.run();
    chooseScan(view.value.draft.scan);
    if (scan.value) showOnly([scan.value]);
  },
};

export const RUN: Action = {
  get title() {
    if (results.value.length === 0) return 'Segment';
    return due.value.length > 0
      ? `Run ${counted(due.value.length, 'step')}`
      : 'Run the later steps';
  },
  enabled: () =>
    editable.value && !running.value && !!scan.value && !!template.value && due.value.length > 0,
  run: () => (openSteps(), runDue()),
};

export const CANCEL: Action = {
  title: 'Cancel the segmentation',
  enabled: () => !!progress.value,
  run: () => cancelJob(runningJob.value),
};

const isReady = (): boolean => canSurvey.value && !!template.value && !isBusy(MEASURING);
const hasRegions = (): boolean => isReady() && atlases.value.length > 0;

export const REGIONS: Action = { title: 'Table of regions', enabled: hasRegions, run: openRegions };
export const EXPORT_REGIONS: Action = {
  title: 'Export the regions…',
  enabled: hasRegions,
  run: exportRegions,
};
export const QC_PAGE: Action = { title: 'QC page…', enabled: isReady, run: openQcPage };

/** Align shows no layers, so it only leads to the steps. */
export const scanMenu = computed((): Action[][] => [
  ...(view.value.workspace === 'Curate'
    ? [
        [
          OPEN_STEPS,
          FROM_LIBRARY,
          ADD_TEMPLATE,
          ...(TRY_DEMO.enabled?.() ? [TRY_DEMO] : []),
          RUN,
          CANCEL,
        ],
        [REGIONS, EXPORT_REGIONS, QC_PAGE],
      ]
    : [[OPEN_STEPS]]),
  singleActions.value,
]);

import { Blend, Brain, Brush, ClipboardCheck, LocateFixed } from '@lucide/vue';
import { computed, watch, type Component } from 'vue';
import type { View } from '../../core/project/view.ts';
import AlignContents from '../align/AlignContents.vue';
import AlignControls from '../align/AlignControls.vue';
import { enterAlign, leaveFor } from '../align/entering.ts';
import ResultsView from '../align/ResultsView.vue';
import { reviewFile } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import CurateContents from '../curate/CurateContents.vue';
import CurateControls from '../curate/CurateControls.vue';
import CurateDrawer from '../curate/CurateDrawer.vue';
import FrameCursor from '../plan/FrameCursor.vue';
import PlanContents from '../plan/PlanContents.vue';
import PlanControls from '../plan/PlanControls.vue';
import PlanScene from '../plan/PlanScene.vue';
import ReadingControls from '../plan/ReadingControls.vue';
import { handsOff } from '../project/edits.ts';
import { piecesOpened } from '../project/opening.ts';
import { plans, view } from '../project/state.ts';
import ReviewContents from '../review/ReviewContents.vue';
import ReviewControls from '../review/ReviewControls.vue';
import { bringIntoSight } from '../surfaces/arriving.ts';
import SceneCorner from '../surfaces/SceneCorner.vue';
import SurfacesContents from '../surfaces/SurfacesContents.vue';
import SurfacesControls from '../surfaces/SurfacesControls.vue';
import { tool, VIEW_TOOLS } from '../viewer/tools.ts';

interface Workspace {
  icon: Component;
  /** Below the layer list: what there is. */
  contents: Component;
  /** On the right: what can be done to it. */
  controls: Component;
  /** Beside the three slices. */
  corner: Component;
  largeCorner?: boolean;
  /** Below the views. */
  drawer?: Component;
  /** In the status bar, in place of the RAS coordinate. */
  cursor?: Component;
  open: Action;
}

function opening(name: View['workspace'], key: string, enter: () => unknown): Action {
  const checked = (): boolean => view.value.workspace === name;
  const run = async (): Promise<unknown> => (await handsOff(), checked() || enter());
  return { title: `${name} workspace`, keys: [key], checked, run };
}

export const WORKSPACES: Record<View['workspace'], Workspace> = {
  Curate: {
    icon: Brush,
    contents: CurateContents,
    controls: CurateControls,
    corner: SceneCorner,
    drawer: CurateDrawer,
    open: opening('Curate', 'Ctrl+1', () => leaveFor('Curate')),
  },
  Align: {
    icon: Blend,
    contents: AlignContents,
    controls: AlignControls,
    corner: ResultsView,
    open: opening('Align', 'Ctrl+2', enterAlign),
  },
  Surfaces: {
    icon: Brain,
    contents: SurfacesContents,
    controls: SurfacesControls,
    corner: SceneCorner,
    largeCorner: true,
    open: opening('Surfaces', 'Ctrl+3', () => leaveFor('Surfaces')),
  },
  Plan: {
    icon: LocateFixed,
    contents: PlanContents,
    controls: reviewFile ? ReadingControls : PlanControls,
    corner: PlanScene,
    cursor: FrameCursor,
    open: opening('Plan', 'Ctrl+4', () => leaveFor('Plan')),
  },
  Review: {
    icon: ClipboardCheck,
    contents: ReviewContents,
    controls: ReviewControls,
    corner: SceneCorner,
    open: opening('Review', 'Ctrl+5', () => leaveFor('Review')),
  },
};

/** A review file has those in which there is something to look at. */
export const offeredWorkspaces = computed((): Record<string, Workspace> => {
  const { Review, Surfaces, Plan } = WORKSPACES;
  return reviewFile ? { Review, Surfaces, ...(plans.value.length > 0 && { Plan }) } : WORKSPACES;
});

export const workspace = computed(() => WORKSPACES[view.value.workspace]);

// A brush must not paint labels that the other workspace does not show.
watch(workspace, () => VIEW_TOOLS.includes(tool.value) || (tool.value = VIEW_TOOLS[0]), {
  flush: 'sync',
});

piecesOpened.on((ids) => {
  bringIntoSight(ids);
  leaveFor('Surfaces');
});

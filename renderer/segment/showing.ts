import type { Layer } from '../../core/project/layer.ts';
import type { Made } from '../../core/segmenting/stages.ts';
import { selectLayer, viewOf } from '../project/state.ts';
import { results } from './state.ts';

/** Shows one result over the corrected image, and makes it the one that the tools act on. */
export function showResult(shown: Made<Layer>): void {
  for (const layer of results.value) {
    const isGround = layer.segment.result === 'corrected' && shown.segment.stage !== 't2';
    viewOf(layer).visible = layer.id === shown.id || isGround;
  }
  selectLayer(shown);
}

<script setup lang="ts">
import {
  Download,
  Eye,
  EyeOff,
  FolderOpen,
  Palette,
  Pentagon,
  Shapes,
  Trash2,
  TriangleAlert,
} from '@lucide/vue';
import { FRAMES } from '../../core/geometry/frames.ts';
import { sideFirst } from '../../core/project/sideless.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { counted } from '../../core/wording.ts';
import { reviewFile } from '../api/call.ts';
import ChoiceButtons from '../common/ChoiceButtons.vue';
import IconButton from '../common/IconButton.vue';
import { OPEN } from '../project/actions.ts';
import { editable, surfaces } from '../project/state.ts';
import { showPiece } from './arriving.ts';
import { exportPiece } from './exporting.ts';
import { chooseOperation } from './making.ts';
import { openOverlay, otherFrame, removePiece, removeSurface, switchFrame } from './changing.ts';
import { setSurfaceView, surfaceViewOf } from './shapes.ts';

const ICONS = { shape: Pentagon, values: Palette, labels: Shapes };

const inputOf = ({ target }: Event): HTMLInputElement => target as HTMLInputElement;
</script>

<template>
  <div class="scrolling">
    <section
      v-for="surface in surfaces"
      :key="surface.id"
      class="section"
      :aria-label="surface.name"
    >
      <div class="row">
        <input
          type="color"
          aria-label="Colour"
          :value="surfaceViewOf(surface).colour"
          @change="setSurfaceView(surface, { colour: inputOf($event).value })"
        />
        <h3
          class="grow ellipsis"
          :title="`${surface.name}, ${surface.vertices.toLocaleString('en-US')} vertices`"
        >
          {{ sideFirst(surface) }}
        </h3>
        <span class="buttons">
          <IconButton
            v-if="!reviewFile"
            :icon="FolderOpen"
            label="Open values or labels for it"
            :disabled="!editable"
            @click="openOverlay(surface)"
          />
          <IconButton
            v-if="!reviewFile"
            :icon="Trash2"
            label="Remove surface"
            :disabled="!editable"
            @click="removeSurface(surface)"
          />
          <IconButton
            :icon="surfaceViewOf(surface).visible ? Eye : EyeOff"
            :label="surfaceViewOf(surface).visible ? 'Hide surface' : 'Show surface'"
            @click="setSurfaceView(surface, { visible: !surfaceViewOf(surface).visible })"
          />
        </span>
      </div>
      <label class="field">
        <span>Opacity</span>
        <input
          type="range"
          min="0.05"
          max="1"
          step="0.05"
          :value="surfaceViewOf(surface).opacity"
          @input="setSurfaceView(surface, { opacity: inputOf($event).valueAsNumber })"
        />
      </label>
      <template v-for="shape in reviewFile ? [] : surface.shapes" :key="shape.id">
        <div v-if="otherFrame(shape)" class="field">
          <span class="ellipsis" :title="`${shape.fileName} names no frame`">{{
            surface.shapes.length > 1 ? shape.name : 'Frame'
          }}</span>
          <ChoiceButtons
            :label="`Frame of ${shape.name}`"
            :choices="FRAMES.map((frame) => [frame, frame])"
            :model-value="otherFrame(shape) === 'LPS' ? 'RAS' : 'LPS'"
            :inert="!editable"
            @update:model-value="$event === otherFrame(shape) && switchFrame(shape)"
          />
        </div>
      </template>
      <details :open="surfaces.length < 3">
        <summary>
          {{ counted(surface.shapes.length, 'shape') }},
          {{ counted(surface.overlays.length, 'overlay') }}
          <TriangleAlert
            v-if="piecesOf([surface]).some(({ warnings }) => warnings.length)"
            class="warning"
          />
        </summary>
        <ul>
          <li
            v-for="piece in [...surface.shapes, ...surface.overlays]"
            :key="piece.id"
            :aria-label="piece.name"
          >
            <div class="item" @click="showPiece(piece)">
              <component :is="ICONS[piece.kind]" class="muted" />
              <span class="grow ellipsis" :title="piece.sourcePath || piece.name">{{
                piece.name
              }}</span>
              <span
                v-if="piece.warnings.length"
                class="row warning"
                :title="piece.warnings.join('\n')"
                ><TriangleAlert
              /></span>
              <span v-if="!reviewFile" class="buttons quiet" @click.stop>
                <IconButton :icon="Download" label="Export" @click="exportPiece(piece)" />
                <IconButton
                  :icon="Trash2"
                  label="Remove"
                  :disabled="!editable"
                  @click="removePiece(surface, piece)"
                />
              </span>
            </div>
          </li>
        </ul>
      </details>
    </section>
    <section v-if="surfaces.length === 0" class="section">
      <p class="muted">
        Open a mesh or a .spec file, or build the cortex from a tissue segmentation.
      </p>
      <button class="button" @click="OPEN.run()">Open…</button>
      <button class="button" @click="chooseOperation('surface.build')">Build the cortex…</button>
    </section>
  </div>
</template>

<style scoped>
.section {
  gap: 0.25rem;
}
input[type='color'] {
  flex: none;
  width: 1.3rem;
  height: 1.5rem;
  padding: 0;
  border: 0;
  background: none;
}
summary .lucide {
  vertical-align: text-bottom;
}
.buttons {
  display: flex;
}
ul {
  margin: 0.2rem -0.35rem 0;
  padding: 0;
  list-style: none;
}
.item {
  height: 1.8rem;
  padding-left: 0.35rem;
}
.item:not(:hover, :focus-within) .quiet {
  opacity: 0;
}
</style>

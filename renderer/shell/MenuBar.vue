<script setup lang="ts">
import { Check, Redo2, Search, Undo2 } from '@lucide/vue';
import { MenubarContent, MenubarItem, MenubarMenu, MenubarPortal } from 'reka-ui';
import { MenubarRoot, MenubarSeparator, MenubarTrigger } from 'reka-ui';
import { reviewFile } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import ActionButton from '../common/ActionButton.vue';
import { REDO, UNDO } from '../project/actions.ts';
import { saveProjectAs } from '../project/opening.ts';
import { project } from '../project/state.ts';
import { isEnabled, shownKey } from './keys.ts';
import { menus, PALETTE } from './menus.ts';

let chosen: Action | null = null;

/** An action runs once the menu has closed, so that the focus it sets is kept. */
function runChosen(event: Event): void {
  if (chosen) event.preventDefault();
  chosen?.run();
  chosen = null;
}
</script>

<template>
  <header class="row">
    <img src="../icon.svg" alt="Earbar" />
    <MenubarRoot class="menus">
      <MenubarMenu v-for="(groups, name) in menus" :key="name">
        <MenubarTrigger class="trigger">{{ name }}</MenubarTrigger>
        <MenubarPortal>
          <MenubarContent
            class="menu popup"
            align="start"
            :side-offset="4"
            @close-auto-focus="runChosen"
          >
            <template v-for="(group, n) in groups" :key="n">
              <MenubarSeparator v-if="n > 0" class="separator" />
              <MenubarItem
                v-for="action in group"
                :key="action.title"
                class="item"
                :disabled="!isEnabled(action)"
                @select="chosen = action"
              >
                <Check :class="{ unchecked: !action.checked?.() }" />
                <span class="grow ellipsis">{{ action.title }}</span>
                <kbd>{{ shownKey(action) }}</kbd>
              </MenubarItem>
            </template>
          </MenubarContent>
        </MenubarPortal>
      </MenubarMenu>
    </MenubarRoot>
    <div class="row grow title">
      <template v-if="project">
        <span class="ellipsis" :title="project.path ?? undefined">{{ project.name }}</span>
        <button
          v-if="!project.path && !reviewFile"
          class="link"
          title="Your work is kept even without a name"
          @click="saveProjectAs"
        >
          Name this project…
        </button>
      </template>
    </div>
    <template v-if="project">
      <ActionButton :icon="Undo2" :action="UNDO" />
      <ActionButton :icon="Redo2" :action="REDO" />
    </template>
    <button class="button muted" @click="PALETTE.run()">
      <Search />Commands <kbd>{{ shownKey(PALETTE) }}</kbd>
    </button>
  </header>
</template>

<style scoped>
header {
  height: 2.7rem;
  padding: 0 0.5rem 0 0.75rem;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
img {
  width: 1.6rem;
}
.menus {
  display: flex;
}
.menus :deep(.trigger) {
  padding: 0.25rem 0.6rem;
  border-radius: var(--radius);
}
.menus :deep(.trigger:is(:hover, [data-state='open'])) {
  background: var(--hover);
}
.title {
  justify-content: center;
  gap: 0.9rem;
}
.button {
  background: var(--sunken);
}
:global(.menu) {
  z-index: 10;
  min-width: 17rem;
  max-width: 30rem;
  max-height: 88vh;
  padding: 0.3rem;
  overflow: auto;
  outline: none;
}
.item {
  padding: 0 0.7rem 0 0.3rem;
}
.item kbd {
  margin-left: 1.5rem;
}
.unchecked {
  visibility: hidden;
}
.separator {
  height: 1px;
  margin: 0.3rem;
  background: #3a434f;
}
</style>

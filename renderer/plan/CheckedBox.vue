<script setup lang="ts">
defineProps<{ what: string }>();
const checked = defineModel<boolean>({ required: true });
</script>

<template>
  <p v-if="!checked" class="warning small">
    Compare these values with your own {{ what }}. The starting ones are no maker's.
  </p>
  <label class="row"
    ><input v-model="checked" type="checkbox" />Checked against my {{ what }}</label
  >
</template>

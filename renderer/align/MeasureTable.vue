<script setup lang="ts">
import { computed } from 'vue';
import { MEASURE_NAMES, MEASURES } from '../../core/quality/names.ts';
import type { Criterion } from '../../core/quality/ranking.ts';
import { draft } from './draft.ts';
import { criterion, ranked, show, shown } from './results.ts';

const { wide } = defineProps<{ wide: boolean }>();

interface Row {
  id: Criterion;
  name: string;
  /** More merit is better. The detail is the measure in its own unit. */
  cells: { merit: number; text: string; detail?: string }[];
}

const rows = computed((): Row[] => {
  const scored = (score: number): Row['cells'][number] => ({
    merit: score,
    text: score.toFixed(3),
  });
  const errors = ranked.value.map(({ landmarkErrorMm: mm }) => ({
    merit: -(mm ?? Infinity),
    text: mm?.toFixed(2) ?? '–',
  }));
  return [
    {
      id: 'score',
      name: 'Mean score',
      cells: ranked.value.map(({ quality }) => scored(quality.score)),
    },
    ...(draft.value.landmarks.length
      ? [{ id: 'landmarks' as const, name: 'Landmark error (mm)', cells: errors }]
      : []),
    ...MEASURES.map((id) => ({
      id,
      name: MEASURE_NAMES[id].replace(/ \(.*/, ''),
      cells: ranked.value.map(({ quality }) => {
        const { score, value } = quality.measures[id];
        const unit = /\((.*)\)/.exec(MEASURE_NAMES[id])?.[1] ?? '';
        const detail =
          Number.isFinite(value) && value !== score
            ? `${Number(value.toPrecision(3))} ${unit}`
            : undefined;
        return { ...scored(score), detail };
      }),
    })),
  ];
});

const isBest = ({ cells }: Row, n: number): boolean =>
  cells.length > 1 &&
  cells.every(({ merit, text }) => merit < cells[n].merit || text === cells[n].text);
</script>

<template>
  <table aria-label="Quality measures" :class="{ wide }">
    <thead>
      <tr>
        <th class="muted">Scores: 1 is best</th>
        <th v-for="({ result }, n) in ranked" :key="n" :class="{ shown: result === shown }">
          <button class="ellipsis" :title="result.outcome.title" @click="show(result)">
            {{ n + 1 }}{{ wide ? `. ${result.outcome.title}` : '' }}
          </button>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in rows" :key="row.id">
        <th>
          <button
            class="ellipsis"
            :title="`Rank by ${row.name}`"
            :aria-pressed="criterion === row.id"
            @click="criterion = row.id"
          >
            {{ row.name }}
          </button>
        </th>
        <td
          v-for="({ text, detail }, n) in row.cells"
          :key="n"
          :title="detail"
          :class="{ best: isBest(row, n), shown: ranked[n].result === shown }"
        >
          <span v-if="wide && detail" class="muted detail">{{ detail }}</span>{{ text }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 0.9rem;
}
th,
td {
  padding: 0.2rem 0.35rem;
  border-bottom: 1px solid var(--line);
  font-weight: 400;
  text-align: right;
  white-space: nowrap;
}
th:first-child {
  width: 100%;
  min-width: 8rem;
  max-width: 0;
  text-align: left;
  position: sticky;
  left: -0.3rem;
  background: var(--panel);
}
.wide th:first-child {
  min-width: 15rem;
}
button {
  max-width: min(100%, 14rem);
  vertical-align: top;
}
button[aria-pressed='true'],
.best {
  color: var(--accent);
}
.shown {
  background: var(--hover);
}
.detail {
  margin-right: 0.6rem;
}
</style>

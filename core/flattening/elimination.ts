import type { VertexLists } from '../mesh/topology.ts';

/** Where L is not zero below the diagonal: each column's start, and its rows in rising order. */
export function pattern({ starts, items }: VertexLists): [starts: Int32Array, rows: Int32Array] {
  const count = starts.length - 1;
  const parent = new Int32Array(count).fill(-1);
  const eachEntry = (visit: (row: number, column: number) => void): void => {
    const seen = new Int32Array(count).fill(-1);
    for (let row = 0; row < count; row++) {
      for (let n = starts[row]; n < starts[row + 1]; n++) {
        for (let at = items[n]; at < row && seen[at] !== row; at = parent[at]) {
          if (parent[at] < 0) parent[at] = row;
          seen[at] = row;
          visit(row, at);
        }
      }
    }
  };
  const columns = new Int32Array(count + 1);
  eachEntry((_, column) => columns[column + 1]++);
  for (let n = 0; n < count; n++) columns[n + 1] += columns[n];
  const [rows, next] = [new Int32Array(columns[count]), columns.slice()];
  eachEntry((row, column) => (rows[next[column]++] = row));
  return [columns, rows];
}

/** Turns a matrix's lower part and diagonal into L and D, a column at a time from the left. */
export function eliminate(
  starts: Int32Array,
  rows: Int32Array,
  values: Float64Array,
  pivots: Float64Array,
): void {
  const count = pivots.length;
  const sums = new Float64Array(count);
  // Each finished column waits in the list of the next row in which it has an entry.
  const [heads, links, cursors] = [0, 1, 2].map(() => new Int32Array(count).fill(-1));
  const wait = (column: number, at: number): void => {
    if (at === starts[column + 1]) return;
    cursors[column] = at;
    links[column] = heads[rows[at]];
    heads[rows[at]] = column;
  };
  for (let column = 0; column < count; column++) {
    for (let earlier = heads[column]; earlier >= 0;) {
      const at = cursors[earlier];
      const following = links[earlier];
      const factor = values[at] * pivots[earlier];
      pivots[column] -= factor * values[at];
      for (let n = at + 1, end = starts[earlier + 1]; n < end; n++)
        sums[rows[n]] += factor * values[n];
      wait(earlier, at + 1);
      earlier = following;
    }
    for (let n = starts[column]; n < starts[column + 1]; n++) {
      values[n] = (values[n] - sums[rows[n]]) / pivots[column];
      sums[rows[n]] = 0;
    }
    wait(column, starts[column]);
  }
}

/** Gives back the item of the lowest whole rank, and among equals the one that came first. */
export class RankedQueue {
  readonly #buckets: number[][];
  readonly #taken: Uint32Array;
  #lowest = 0;

  constructor(ranks: number) {
    this.#buckets = Array.from({ length: ranks }, () => []);
    this.#taken = new Uint32Array(ranks);
  }

  push(item: number, rank: number): void {
    this.#buckets[rank].push(item);
    if (rank < this.#lowest) this.#lowest = rank;
  }

  /** -1 when it is empty. */
  pop(): number {
    for (; this.#lowest < this.#buckets.length; this.#lowest++) {
      const bucket = this.#buckets[this.#lowest];
      if (this.#taken[this.#lowest] < bucket.length) return bucket[this.#taken[this.#lowest]++];
      if (bucket.length > 0) bucket.length = this.#taken[this.#lowest] = 0;
    }
    return -1;
  }
}

/** "1 voxel", "2,048 voxels". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number with at most `digits` decimals, and never "-0". */
export function rounded(value: number, digits = 3): string {
  return String(Number(value.toFixed(digits)) + 0);
}

export function byteSize(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${rounded(bytes / 1000 ** power, 1)} ${units[power]}`;
}

/** The first few items, and how many more there are. */
export function listed(items: readonly (string | number)[], most = 5): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

/** The name, or "name (2)" and so on if it is taken. */
export function distinct(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let n = 2; taken.has(free); n++) free = `${name} (${n})`;
  return free;
}

/** How many letters must be added, dropped or changed to make one word the other. */
function editsBetween(a: string, b: string): number {
  let costs = Array.from({ length: b.length + 1 }, (_, n) => n);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, costs[j + 1] + 1, costs[j] + +(a[i] !== b[j])));
    costs = next;
  }
  return costs[b.length];
}

/** The word that was likely meant: one that differs by a slip, or else one that holds it. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const plain = typed.toLowerCase().slice(0, 100);
  const edits = words.map((word) => editsBetween(plain, word.toLowerCase()));
  const least = edits.reduce((a, b) => Math.min(a, b), Infinity);
  if (least <= Math.min(2, plain.length / 2)) return words[edits.indexOf(least)];
  return words.find((word) => plain.length > 2 && word.toLowerCase().includes(plain));
}

/** "Screw A", but not "Screw Screw 1". */
export function titled(noun: string, name: string): string {
  return name.toLowerCase().startsWith(noun.toLowerCase()) ? name : `${noun} ${name}`;
}

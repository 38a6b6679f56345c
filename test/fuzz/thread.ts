// Runs apart from the test, which can then name an input that hangs it or fills its memory.
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { Problem } from '../../core/problem.ts';
import { mutated, stretched, type Pick } from './mutating.ts';
import { bytesIn, type Sample } from './sample.ts';
import { SAMPLES } from './samples.ts';

/** Of processor time, which other programs do not lengthen. Most inputs need a millisecond. */
const HANG_MICROSECONDS = 10e6;
const MOST_NEW_BYTES = 300e6;
const STRETCHED_ONE_IN = 150;

/** Each input has its own, so a longer run repeats a shorter one. */
function picker(key: string): Pick {
  let state = [...key].reduce(
    (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619),
    0,
  );
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % below;
  };
}

function uploadsOf({ files }: Sample, pick?: Pick) {
  const victim = pick && (pick(4) === 0 ? pick(files.length) : 0);
  return files.map((file, n) => {
    const { name, plain, zipped } = file;
    if (!pick || n !== victim) return { name, bytes: bytesIn(file) };
    const change = pick(STRETCHED_ONE_IN) === 0 ? stretched : mutated;
    if (zipped === undefined || pick(4) === 0)
      return {
        name,
        bytes: bytesIn({ name, plain: change(bytesIn(file).toString('latin1'), pick) }),
      };
    const part =
      plain && pick(4) > 0 ? { plain: change(plain, pick) } : { zipped: change(zipped, pick) };
    return { name, bytes: bytesIn({ ...file, ...part }) };
  });
}

/** Naming the file makes a Problem of any error, so it is the first one that counts. */
const causeOf = (error: unknown): unknown =>
  error instanceof Problem && error.cause ? causeOf(error.cause) : error;

const { rounds, seed } = workerData as { rounds: number; seed: string };
const [flaws, counts] = [new Map<string, string>(), { read: 0, refused: 0 }];

for (const sample of Object.values(SAMPLES).flat()) {
  const [{ name }] = sample.files;
  for (let round = 0; round <= rounds; round++) {
    const input = `${name}-${seed}-${round}`;
    parentPort!.postMessage(input);
    const uploads = uploadsOf(sample, round > 0 ? picker(input) : undefined);
    const [clock, held] = [process.threadCpuUsage(), process.memoryUsage().arrayBuffers];
    let flaw = '';
    try {
      await sample.read({ roots: [], uploads }, name);
      counts.read++;
    } catch (error) {
      const cause = causeOf(error);
      if (cause instanceof Problem && round > 0) counts.refused++;
      else
        flaw = String((cause as Error).stack ?? cause)
          .replace(/\d{2,}(?![\d:)])/g, 'N')
          .slice(0, 400);
    }
    const { user, system } = process.threadCpuUsage(clock);
    if (user + system > HANG_MICROSECONDS) flaw = `${name} all but hangs`;
    if (process.memoryUsage().arrayBuffers - held > MOST_NEW_BYTES) flaw = `${name} fills memory`;
    if (!flaw || flaws.has(flaw)) continue;
    const folder = join(tmpdir(), 'earbar-fuzz', input);
    mkdirSync(folder, { recursive: true });
    for (const upload of uploads) writeFileSync(join(folder, upload.name), upload.bytes);
    flaws.set(flaw, `${folder}: ${flaw}`);
    console.error(flaws.get(flaw));
  }
}
const starts = SAMPLES.volumes.map(({ files: [{ plain, zipped }] }) => plain || zipped);
parentPort!.postMessage({ flaws: [...flaws.values()], ...counts, starts });

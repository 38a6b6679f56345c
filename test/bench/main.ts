// "npm run bench" runs every part, and "npm run bench -- NAME..." only those named.
import { cpus } from 'node:os';
import { hasData, newFolder } from '../support/places.ts';
import { accuracy, poses } from './accuracy.ts';
import { brain } from './brain.ts';
import { bias } from './bias.ts';
import { building } from './building.ts';
import { checking } from './checking.ts';
import { comparing } from './comparing.ts';
import { cortex } from './cortex.ts';
import { curating } from './curating.ts';
import { flattening, spheres } from './flattening.ts';
import { history } from './history.ts';
import { loading } from './loading.ts';
import { mapping } from './mapping.ts';
import { meshing } from './meshing.ts';
import { morphometry } from './morphometry.ts';
import { memory, opening } from './opening.ts';
import { operations } from './operations.ts';
import { painting } from './painting.ts';
import { planning } from './planning.ts';
import { registration } from './registration.ts';
import { reviewing } from './reviewing.ts';
import { following, leaking } from './scene.ts';
import { segmenting } from './segmenting.ts';
import { skull } from './skull.ts';
import { storing } from './storing.ts';
import { tissues } from './tissues.ts';

const PARTS = {
  loading,
  operations,
  painting,
  curating,
  checking,
  comparing,
  building,
  meshing,
  cortex,
  morphometry,
  flattening,
  spheres,
  mapping,
  bias,
  tissues,
  skull,
  brain,
  planning,
  storing,
  reviewing,
  history,
  opening,
  memory,
  following,
  leaking,
  registration,
  accuracy,
  poses,
  segmenting,
};

if (!hasData) throw new Error('The benchmarks need NMT v2. See docs/development.md.');
console.log(`${cpus().length} x ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const folder = newFolder();
  for await (const { what, value, unit, atMost, atLeast } of PARTS[name](folder.path)) {
    const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
    const bound = atMost !== undefined ? `at most ${atMost}` : atLeast ? `at least ${atLeast}` : '';
    const figure = `${String(Number(value.toPrecision(3))).padStart(7)} ${unit.padEnd(3)}`;
    console.log(`${what.padEnd(70)}${figure} ${bound && `${met ? 'met' : 'MISSED'}: ${bound}`}`);
    if (!met) process.exitCode = 1;
  }
  folder.remove();
}

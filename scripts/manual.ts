import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandManual } from '../main/cli/manual.ts';
import { ROOT } from './paths.mjs';

writeFileSync(join(ROOT, 'docs/commands.md'), commandManual());

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandManual } from '../../main/cli/manual.ts';
import { ROOT } from '../support/places.ts';

test('docs/commands.md is what "npm run manual" writes', () => {
  expect(readFileSync(join(ROOT, 'docs/commands.md'), 'utf8').replaceAll('\r', '')).toBe(
    commandManual(),
  );
});

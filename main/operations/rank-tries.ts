import { z } from 'zod';
import { Problem } from '../../core/problem.ts';
import type { Preset } from '../../core/transform/presets.ts';
import type { RegistrationSettings } from '../../core/transform/registration.ts';
import { SETTING_FIELDS } from './registration-options.ts';

const settingsSchema = z.strictObject(SETTING_FIELDS);

/** "stiff", "metric=mi,finest=1" or "stiff,finest=1". */
function parseTry(text: string, presets: readonly Preset[]): RegistrationSettings {
  const entries = text.split(',').flatMap((part): [string, unknown][] => {
    const [key, ...values] = part.split('=').map((word) => word.trim());
    const preset = values.length === 0 && presets.find(({ name }) => name === key);
    const value = values.join('=');
    return preset ? Object.entries(preset.settings) : [[key, Number(value) || value]];
  });
  const { data } = settingsSchema.safeParse(Object.fromEntries(entries));
  if (data) return data;
  throw new Problem(
    `--try ${text} is not usable.`,
    `Name a preset (${presets.map(({ name }) => name).join(', ')}), or set ${Object.keys(SETTING_FIELDS).join(', ')} as in "metric=mi,smoothing=1.5".`,
  );
}

/** The settings to run: every preset, unless others or "none" are asked for. */
export function triesFrom(
  texts: readonly string[],
  presets: readonly Preset[],
): Pick<Preset, 'name' | 'settings'>[] {
  if (texts.length === 0) return [...presets];
  const wanted = [...new Set(texts)].filter((text) => text !== 'none');
  return wanted.map((name) => ({ name, settings: parseTry(name, presets) }));
}

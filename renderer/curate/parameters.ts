import type { Field, OperationInfo } from '../../core/api/operation.ts';
import { SIDE_FIELDS } from '../../core/curation/sides.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { plain } from '../api/call.ts';
import { activeLabel } from '../project/state.ts';
import { cursorMm } from '../viewer/navigation.ts';
import { landmarkParameters } from './building/landmarks.ts';
import { everyLabel, forms, holderOf, toolOf, type Parameters } from './form.ts';
import { awaitsResampling, inputsToShow, layerAt, layersFor } from './inputs.ts';
import { preview } from './preview.ts';
import { livePairing, painting, sparedIds } from './rules.ts';

/** The input takes any volume, and was not given labels to choose among. */
function lacksClasses(info: OperationInfo, name = ''): boolean {
  const takesAny = info.inputs.some((input) => input.name === name && input.kind === 'volume');
  return takesAny && layerAt(info, name)?.kind !== 'labels';
}

/** The app fills the others: from the active label, the cursor, the pointer and the tool panel. */
export function fieldsToShow(info: OperationInfo): Field[] {
  const filled = ['label', 'at', 'over', 'mirror', 'resample'];
  if (toolOf(info)) filled.push('protect', ...Object.keys(SIDE_FIELDS));
  return info.fields.filter(({ name, type, onlyWith, of }) => {
    if (type === 'ids' && lacksClasses(info, of) && !String(forms[info.id].values[name]))
      return false;
    const [other, ...values] = onlyWith ?? [''];
    const applies = !other || values.some((value) => value === forms[info.id].values[other]);
    return applies && type !== 'points' && !filled.includes(name);
  });
}

function subjects(): number[] {
  const id = activeLabel.value?.id;
  const partner = id && livePairing.value?.partners.get(id);
  return everyLabel.value || !id ? [] : partner ? [id, partner] : [id];
}

/** The cursor. A threshold stays where its preview began, so that its slices can be looked through. */
function placeFor({ id }: OperationInfo): number[] {
  const begun = preview.value?.edit.provenance;
  const at = id === 'labels.threshold' && begun?.operation === id && begun.parameters.at;
  return Array.isArray(at) ? at.map(Number) : cursorMm.value;
}

/** All of an operation's parameters: what was entered, and what the app knows. */
export function parametersFor(info: OperationInfo, layer: LabelLayer): Parameters {
  const [tool, entered] = [toolOf(info), forms[info.id].values.protect];
  const known: Partial<Parameters> = {
    ...landmarkParameters(),
    label: activeLabel.value?.id,
    at: placeFor(info),
    over: painting.over,
    mirror: painting.mirror,
    resample: !awaitsResampling(info, layer),
    protect: [...new Set([...(Array.isArray(entered) ? entered : []), ...sparedIds(!!tool)])],
    ...(tool && { labels: subjects() }),
  };
  const entries = info.fields.map(({ name }) => [name, known[name] ?? holderOf(info, name)[name]]);
  return plain(Object.fromEntries(entries)) as Parameters;
}

/** Whether it cannot run without an active label. */
export function needsLabel(info: OperationInfo): boolean {
  const has = (name: string): boolean => info.fields.some((field) => field.name === name);
  return has('label') || (!!toolOf(info) && has('labels') && !everyLabel.value);
}

/** It needs no further choice, and adds nothing to the project by being run. */
export function isComplete(info: OperationInfo): boolean {
  const hasLayers = inputsToShow(info).every(
    (input) => input.count !== 'one' || layersFor(info, input).length > 0,
  );
  const hasValues = fieldsToShow(info).every(
    ({ name, required }) => !required || holderOf(info, name)[name] !== undefined,
  );
  return hasLayers && hasValues && !info.makesLayer;
}

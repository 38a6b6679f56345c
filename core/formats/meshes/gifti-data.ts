import { colourChannels, EMPTY_TABLE, MAX_LABEL_ID, mergeLabels } from '../../labels/table.ts';
import { sideIn, STRUCTURE, structureOf, without, type Metadata } from '../../mesh/stored.ts';
import {
  meansNoLabel,
  tableOfAll,
  type VertexData,
  type VertexLabels,
  type VertexMap,
} from '../../mesh/vertex-data.ts';
import { Problem } from '../../problem.ts';
import { rounded } from '../../wording.ts';
import { workbenchLabels } from '../tables/workbench.ts';
import { childrenOf, type XmlNode } from '../xml.ts';
import { columnsOf, type Codec } from './gifti-arrays.ts';
import { documentXml, intentOf, metadataOf, metadataXml, xmlText } from './gifti-document.ts';

const MOST_KEY = 0x7fffffff;
const GEOMETRY = ['POINTSET', 'TRIANGLE'];

function mapsOf(root: XmlNode, codec: Codec): VertexMap<Float64Array>[] {
  const arrays = childrenOf(root, 'DataArray').filter((a) => !GEOMETRY.includes(intentOf(a)));
  const maps = arrays.flatMap((array) => {
    const all = metadataOf(array);
    const gifti = { intent: intentOf(array), metadata: without(all, 'Name') };
    const name = new Map(all).get('Name') ?? '';
    return columnsOf(array, codec).map((values) => ({ name, values, gifti }));
  });
  const nodes = maps.find(({ gifti }) => gifti.intent === 'NODE_INDEX');
  if (nodes?.values.some((vertex, n) => vertex !== n)) {
    throw new Problem(
      'It is sparse: it lists the vertices that it has values for.',
      'Fill it first, as "ConvertDset -pad_to_node" does.',
    );
  }
  const dense = maps.filter((map) => map !== nodes);
  const lengths = [...new Set(dense.map(({ values }) => values.length))];
  if (lengths.length > 1) {
    throw new Problem(
      `One of its arrays has ${lengths[0]} values and another ${lengths[1]}.`,
      'Save those of each surface in a file of their own.',
    );
  }
  if (lengths[0] > 0) return dense;
  throw new Problem(
    'It holds no values or labels for vertices.',
    'Name a .shape.gii, .func.gii or .label.gii.',
  );
}

function labelsOf(root: XmlNode, maps: VertexMap<Float64Array>[]): VertexLabels {
  for (const { values } of maps) {
    const odd = values.find((key) => !Number.isInteger(key) || key > MAX_LABEL_ID);
    if (odd === undefined) continue;
    throw new Problem(`It says that it holds labels, but has the value ${odd}.`, 'Save it again.');
  }
  const elements = childrenOf(childrenOf(root, 'LabelTable')[0], 'Label');
  const zero = elements.find(({ attributes }) => (attributes.Key ?? attributes.Index) === '0');
  const nameOfZero = zero?.text.trim();
  const warnings: string[] = [];
  if (maps.some(({ values }) => values.some((key) => key < 0)))
    warnings.push('Its negative keys are read as no label.');
  if (nameOfZero && !meansNoLabel(nameOfZero) && maps.some(({ values }) => values.includes(0)))
    warnings.push(`Its key 0, "${nameOfZero}", is read as no label.`);
  const ids = maps.map((map) => {
    return { ...map, values: new Uint32Array(map.values.map((key) => Math.max(0, key))) };
  });
  return {
    kind: 'labels',
    maps: ids,
    table: tableOfAll({ table: mergeLabels(EMPTY_TABLE, workbenchLabels(elements)), maps: ids }),
    nameOfZero,
    warnings,
  };
}

export function readGiftiData(root: XmlNode, codec: Codec): VertexData {
  const maps = mapsOf(root, codec);
  const metadata = metadataOf(root);
  const side = sideIn([...metadata, ...(maps[0].gifti?.metadata ?? [])]);
  if (maps.every(({ gifti }) => gifti?.intent === 'LABEL'))
    return { ...labelsOf(root, maps), metadata, side };
  const numbers = maps.map((map) => ({ ...map, values: new Float32Array(map.values) }));
  return { kind: 'values', maps: numbers, metadata, side };
}

function labelsXml(data: VertexLabels): string[] {
  const { nameOfZero = '???' } = data;
  const { labels } = tableOfAll(data);
  const tooHigh = labels.find(({ id }) => id > MOST_KEY);
  if (tooHigh) {
    throw new Problem(
      `GIFTI has no label above ${MOST_KEY}, and one here is ${tooHigh.id}.`,
      'Renumber the labels first.',
    );
  }
  return [{ id: 0, name: nameOfZero, colour: '#ffffff' }, ...labels].map(({ id, name, colour }) => {
    const [red, green, blue] = colourChannels(colour).map((value) => rounded(value / 255, 6));
    return `<Label Key="${id}" Red="${red}" Green="${green}" Blue="${blue}" Alpha="${id ? 1 : 0}">${xmlText(name || '???')}</Label>`;
  });
}

/** `intent` is that of values that have none of their own. */
export function writeGiftiData(data: VertexData, intent: 'SHAPE' | 'NONE', codec: Codec): string {
  const { side, metadata = [], encoding } = data;
  const arrays = data.maps.map(({ name, values, gifti }) => {
    const own = gifti?.intent === 'LABEL' ? undefined : gifti?.intent;
    const named: Metadata = name ? [['Name', name]] : [];
    return {
      intent: data.kind === 'labels' ? 'LABEL' : (own ?? intent),
      values,
      columns: 1 as const,
      notes: metadataXml([...named, ...(gifti?.metadata ?? [])]),
    };
  });
  return documentXml(
    {
      metadata: side ? [...without(metadata, STRUCTURE), structureOf(side)] : metadata,
      labels: data.kind === 'labels' ? labelsXml(data) : undefined,
      arrays,
      encoding,
    },
    codec,
  );
}

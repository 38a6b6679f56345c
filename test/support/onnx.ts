/** Writes small ONNX models, by the field numbers of onnx.proto. */
type Value = number | string | Uint8Array;

function varint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

function message(fields: Record<number, Value | Value[]>): Uint8Array {
  const parts = Object.entries(fields).flatMap(([number, values]) =>
    [values].flat().flatMap((value) => {
      if (typeof value === 'number')
        return [Buffer.from([...varint(8 * +number), ...varint(value)])];
      const bytes = Buffer.from(value);
      return [Buffer.from([...varint(8 * +number + 2), ...varint(bytes.length)]), bytes];
    }),
  );
  return Buffer.concat(parts);
}

const [FLOAT, INT, INTS, EXTERNAL] = [1, 2, 7, 1];

export const floatBytes = (values: number[]): Uint8Array =>
  new Uint8Array(Float32Array.from(values).buffer);

/** With a path in place of its values, it is kept in that file. */
export function tensor(name: string, dims: number[], values: number[] | string): Uint8Array {
  const content: Record<number, Value> =
    typeof values === 'string'
      ? { 13: message({ 1: 'location', 2: values }), 14: EXTERNAL }
      : { 9: floatBytes(values) };
  return message({ 1: dims, 2: FLOAT, 8: name, ...content });
}

export function node(
  type: string,
  inputs: string[],
  output: string,
  attributes: Record<string, number | number[]> = {},
): Uint8Array {
  const listed = Object.entries(attributes).map(([name, value]) =>
    message({
      1: name,
      ...(Array.isArray(value) ? { 8: value, 20: INTS } : { 3: value, 20: INT }),
    }),
  );
  return message({ 1: inputs, 2: output, 4: type, 5: listed });
}

export type Shape = (number | string)[];

/** Its nodes lead from "x" to "y". A size that is text is left open. */
export function model(shape: Shape, nodes: Uint8Array[], weights: Uint8Array[] = []): Uint8Array {
  const dims = shape.map((size) => message(typeof size === 'number' ? { 1: size } : { 2: size }));
  const type = (of: Record<number, Value>): Uint8Array =>
    message({ 1: message({ 1: FLOAT, ...of }) });
  const input = message({ 1: 'x', 2: type({ 2: message({ 1: dims }) }) });
  const output = message({ 1: 'y', 2: type({}) });
  const graph = message({ 1: nodes, 2: 'test', 5: weights, 11: input, 12: output });
  return message({ 1: 8, 7: graph, 8: message({ 2: 13 }) });
}

/** Calls brain what is brighter than a share of the scan's range in the middle one of three slices. */
export function thresholdModel(level: number, side = 32, weightFile?: string): Uint8Array {
  return model(
    [1, 3, side, side],
    [node('Conv', ['x', 'w', 'b'], 'scores'), node('Softmax', ['scores'], 'y', { axis: 1 })],
    [tensor('w', [2, 3, 1, 1], weightFile ?? THRESHOLD_WEIGHTS), tensor('b', [2], [50 * level, 0])],
  );
}

export const THRESHOLD_WEIGHTS = [0, 0, 0, 0, 50, 0];

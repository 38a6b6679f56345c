import type { InferenceSession, Tensor } from 'onnxruntime-web';
import { messageOf, Problem } from '../../../core/problem.ts';
import type { Context } from '../../../native/control.ts';
import { concerning } from '../../files/errors.ts';
import type { Network } from '../../files/networks.ts';

/** What NHP-BrainExtraction uses, and so what a model gets that leaves them open. */
const [USUAL_SLICES, USUAL_SIDE] = [3, 256];
const [MOST_SLICES, LEAST_SIDE, MOST_SIDE] = [15, 8, 512];
const EXPORT = 'Export it as docs/networks.md shows.';
/** The runtime would print each failure as well as throw it. */
const QUIET = { logSeverityLevel: 4 } as const;
/** Each is a worker of its own, and they share one small slice at a time. */
const MOST_THREADS = 16;

/** A loaded network, which takes a block of neighbouring square slices. */
export interface SliceModel {
  slices: number;
  side: number;
  /** One plane for the brain, or one for the background and then that. */
  predict(block: Float32Array): Promise<Float32Array>;
}

/** The runtime's words, without its codes and the places in its source. */
function reasonOf(error: unknown): string {
  const reason = messageOf(error).replace(/^.*ERROR_MESSAGE: /s, '');
  return reason
    .replace(/\s+/g, ' ')
    .replace(/[. ]+$/, '')
    .slice(-300);
}

function blockOf({ inputMetadata }: InferenceSession): Pick<SliceModel, 'slices' | 'side'> {
  const [input] = inputMetadata;
  if (inputMetadata.length !== 1)
    throw new Problem(`It has ${inputMetadata.length} inputs, where one is expected.`, EXPORT);
  if (!input.isTensor || input.type !== 'float32') {
    const found = input.isTensor ? input.type : 'no tensor';
    throw new Problem(`Its input is ${found}, where float32 is expected.`, EXPORT);
  }
  const sizes = input.shape.map((size) => (typeof size === 'number' ? size : undefined));
  const [batch = 1, slices = USUAL_SLICES, height, width] = sizes;
  const side = height ?? width ?? USUAL_SIDE;
  const isBlock = [0, 4].includes(sizes.length) && batch === 1 && (width ?? side) === side;
  const fits = slices % 2 === 1 && slices <= MOST_SLICES && side >= LEAST_SIDE && side <= MOST_SIDE;
  if (isBlock && fits) return { slices, side };
  throw new Problem(
    `Its input is ${sizes.map((size) => size ?? 'any').join('×')}, where one such as 1×3×256×256 is expected: an odd number of square slices, ${LEAST_SIDE} to ${MOST_SIDE} pixels wide.`,
    EXPORT,
  );
}

function modelOf(session: InferenceSession, NewTensor: typeof Tensor): SliceModel {
  const { slices, side } = blockOf(session);
  const [[input], [output], shape] = [
    session.inputNames,
    session.outputNames,
    [1, slices, side, side],
  ];

  async function predict(block: Float32Array): Promise<Float32Array> {
    const { [output]: result } = await session
      .run({ [input]: new NewTensor(block, shape) }, [output], QUIET)
      .catch((error: unknown) => {
        throw new Problem(`It fails on ${shape.join('×')} values: ${reasonOf(error)}.`, EXPORT);
      });
    const { data, dims, type } = result;
    const isPlanes = ['1,2', '1,1', '1'].some(
      (start) => dims.join() === [start, side, side].join(),
    );
    if (isPlanes && data instanceof Float32Array) return data;
    throw new Problem(
      `Its output is ${dims.join('×')} of ${type}, where 1×2×${side}×${side} or 1×1×${side}×${side} of float32 is expected.`,
      EXPORT,
    );
  }
  return { slices, side, predict };
}

/**
 * The runtime is WebAssembly, so a model can reach no file and no memory but its own. It is loaded
 * only here, and keeps the threads that it is first given until the job's worker ends.
 */
export async function usingModel<Value>(
  { path, model, weights }: Network,
  { threads }: Context,
  work: (model: SliceModel) => Promise<Value>,
): Promise<Value> {
  const runtime = await import('onnxruntime-web');
  runtime.env.logLevel = 'fatal';
  runtime.env.wasm.numThreads = Math.min(threads, MOST_THREADS);
  return concerning(path, async () => {
    const options = { externalData: weights, ...QUIET };
    const session = await runtime.InferenceSession.create(model, options).catch(
      (error: unknown) => {
        throw new Problem(`ONNX Runtime cannot load it: ${reasonOf(error)}.`, EXPORT);
      },
    );
    try {
      return await work(modelOf(session, runtime.Tensor));
    } finally {
      await session.release();
    }
  });
}

import type { InferenceSession } from 'onnxruntime-web';
import { messageOf, Problem } from '../../../core/problem.ts';
import type { Network } from '../../files/networks.ts';

/** What NHP-BrainExtraction uses, and so what a model gets that leaves them open. */
const [USUAL_SLICES, USUAL_SIDE] = [3, 256];
const [MOST_SLICES, LEAST_SIDE, MOST_SIDE] = [15, 8, 512];
const EXPORT = 'Export it as docs/networks.md shows.';
/** The runtime would print each failure as well as throw it. */
const FATAL_ONLY = 4;

/** A loaded network, which takes a block of neighbouring square slices. */
export interface SliceModel {
  slices: number;
  side: number;
  /** One plane for the brain, or one for the background and then that. */
  predict(block: Float32Array): Promise<Float32Array>;
  release(): Promise<void>;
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

/**
 * The runtime is WebAssembly, so a model can reach no file and no memory but its own. It is loaded
 * only here, and keeps the threads that it is first given until the job's worker ends.
 */
export async function loadModel({ model, weights }: Network, threads: number): Promise<SliceModel> {
  const { env, InferenceSession, Tensor } = await import('onnxruntime-web');
  env.logLevel = 'fatal';
  env.wasm.numThreads = threads;
  const options = { externalData: weights, logSeverityLevel: FATAL_ONLY } as const;
  const session = await InferenceSession.create(model, options).catch((error: unknown) => {
    throw new Problem(`ONNX Runtime cannot load it: ${reasonOf(error)}.`, EXPORT);
  });
  const release = (): Promise<void> => session.release();
  const { slices, side } = await Promise.resolve(session)
    .then(blockOf)
    .catch((error: unknown) => release().then(() => Promise.reject(error)));
  const [[input], [output]] = [session.inputNames, session.outputNames];

  async function predict(block: Float32Array): Promise<Float32Array> {
    const shape = [1, slices, side, side];
    const { [output]: result } = await session
      .run({ [input]: new Tensor(block, shape) }, [output], { logSeverityLevel: FATAL_ONLY })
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
  return { slices, side, predict, release };
}

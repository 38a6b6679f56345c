import { Problem } from '../../core/problem.ts';
import type { MeshTasks } from './mesh-tasks.ts';
import MeshWorker from './mesh.worker.ts?worker&inline';

export interface Mesher {
  /** One at a time. The answer is null if `stop` comes first. */
  run: <Task extends keyof MeshTasks>(
    task: Task,
    ...given: Parameters<MeshTasks[Task]>
  ) => Promise<ReturnType<MeshTasks[Task]> | null>;
  /** Ends the worker and frees its memory. The next task starts another. */
  stop: () => void;
}

export function createMesher(): Mesher {
  let worker: Worker | undefined;
  let abandon: (() => void) | undefined;
  return {
    run: (task, ...given) =>
      new Promise((resolve, reject) => {
        worker ??= new MeshWorker();
        abandon = () => resolve(null);
        worker.onmessage = ({ data }: MessageEvent<{ value: never } | { error: string }>) => {
          if ('value' in data) resolve(data.value);
          else reject(new Problem(`The 3D view could not be made: ${data.error}`));
        };
        worker.postMessage([task, given]);
      }),
    stop() {
      worker?.terminate();
      abandon?.();
      worker = abandon = undefined;
    },
  };
}

import { messageOf } from '../../core/problem.ts';
import { MESH_TASKS, type MeshTasks } from './mesh-tasks.ts';

addEventListener(
  'message',
  ({ data: [task, given] }: MessageEvent<[keyof MeshTasks, unknown[]]>) => {
    try {
      const value = (MESH_TASKS[task] as (...given: unknown[]) => object)(...given);
      const transfer = Object.values(value).flatMap((each) =>
        ArrayBuffer.isView(each) ? each.buffer : [],
      );
      postMessage({ value }, { transfer });
    } catch (error) {
      postMessage({ error: messageOf(error) });
    }
  },
);

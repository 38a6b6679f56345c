import { parentPort } from 'node:worker_threads';
import type { Answer } from '../../core/api/contract.ts';
import { messageOf } from '../../core/problem.ts';
import { announceTemporaries } from '../files/atomic.ts';
import { TASKS, type TaskMessage, type TaskName } from './tasks.ts';

async function perform<Name extends TaskName>(message: TaskMessage<Name>): Promise<Answer> {
  try {
    return { value: await TASKS[message.task](message.input, message.context) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

announceTemporaries((temporary) => parentPort?.postMessage({ temporary }));
parentPort?.once('message', (message: TaskMessage) => {
  void perform(message).then((answer) => parentPort?.postMessage(answer));
});

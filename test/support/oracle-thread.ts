// Keeps one Python running. Each piece of code gets fresh variables and the first working folder.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

const LOOP = `
import json, os, sys, traceback, numpy as np, nibabel as nib
answers, sys.stdout, home = sys.stdout, sys.stderr, os.getcwd()
for line in sys.stdin.buffer:
    code, args = json.loads(line)
    names = dict(json=json, sys=sys, np=np, nib=nib, args=args, result=None)
    try:
        exec(code, names)
        answer = json.dumps({'result': names['result']}, default=lambda v: v.tolist())
    except BaseException:
        answer = json.dumps({'error': traceback.format_exc()})
    # This closes the files that the code left open.
    names.clear()
    os.chdir(home)
    print(answer, file=answers, flush=True)`;

function start(interpreter: string) {
  const { stdin, stdout } = spawn(interpreter, ['-c', LOOP], { stdio: ['pipe', 'pipe', 'ignore'] });
  return { stdin, lines: createInterface(stdout)[Symbol.asyncIterator]() };
}

let running: ReturnType<typeof start> | undefined;

export async function answer([interpreter, line]: string[]) {
  running ??= start(interpreter);
  running.stdin.write(`${line}\n`);
  const { value, done } = await running.lines.next();
  if (done) throw new Error('Python ended without an answer.');
  return value;
}

// Edits a project without end, printing each revision once it is acknowledged. A test kills it.
import { writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { Project } from '../../main/project/project.ts';
import { editBetween, nextWrite, runStep, storedIds } from './projects.ts';

// The first opening compiles the checks, which would take up the time before the kill.
new Project(process.argv[2]).close();
// Node would write its cache on leaving, which this process never does.
flushCompileCache();
writeSync(1, '0\n');
for (;;) {
  // Opening and closing take their turn too, since they rewrite the file's header.
  const project = new Project(process.argv[2]);
  for (let count = 0; count < 8; count++) {
    const [write, ids] = [nextWrite(project), storedIds(project)];
    const next = runStep(ids, Math.max(write.revision, 1) + 1);
    const { revision } =
      next === 'undo'
        ? project.step('undo', write).history
        : project.commit(write, editBetween(ids, next));
    writeSync(1, `${revision}\n`);
  }
  project.close();
}

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Request, Responses } from '../../core/api/contract.ts';
import { PLAN_EXPORTS, type PlanResponses } from '../../core/api/planning.ts';
import { PURPOSES } from '../../core/api/purposes.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from '../files/atomic.ts';
import { requireWithin } from '../files/scope.ts';
import { packStudy, planIn, type PackedStudy } from '../planning/from-project.ts';
import { protectedIn, protectSources } from '../project/exporting.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

const packedPlan = (session: Session, id: string): PackedStudy =>
  session.project().read((db) => packStudy(db, planIn(db, id)));

function requireEnding({ what, path }: Request<'exportPlan'>): void {
  const endings = PURPOSES[PLAN_EXPORTS[what].purpose].extensions.map((each) => `.${each}`);
  // Slicer knows its markups by both endings.
  const wanted = what === 'markups' ? [PLAN_EXPORTS.markups.ending] : endings;
  if (what === 'folder' || wanted.some((ending) => path.toLowerCase().endsWith(ending))) return;
  throw new Problem(`${path}: That is no name for it.`, `End the name in ${wanted.join(' or ')}.`);
}

async function exportPdf(
  session: Session,
  { job, plan, trajectory, path, replace }: Request<'exportPlan'>,
): Promise<Responses['exportPlan']> {
  const { printPdf } = session.host;
  if (!printPdf) {
    throw new Problem(
      `${path}: Only the desktop app writes PDF.`,
      'Export the sheet as .html, open that in the browser, and print it to PDF at 100%.',
    );
  }
  protectSources(session.project(), [path]);
  if (!replace && existsSync(path)) return { existing: [path] };
  const html = await session.run(job, 'drawSheet', {
    packed: packedPlan(session, plan),
    trajectory,
  });
  await writeBytes(path, await printPdf(html));
  return { written: [path], warnings: [] };
}

export const PLAN_HANDLERS: Pick<Handlers, keyof PlanResponses> = {
  async planSheet(session, { job, plan, trajectory }) {
    const packed = packedPlan(session, plan);
    return { html: await session.run(job, 'drawSheet', { packed, trajectory }) };
  },
  async exportPlan(session, request) {
    const [{ job, plan, what, path }, { scope, printPdf }] = [request, session.host];
    requireWithin(scope, path);
    requireEnding(request);
    if (what === 'sheet' && extname(path).toLowerCase() === '.pdf')
      return exportPdf(session, request);
    const further = what === 'folder' && printPdf ? [join(path, 'sheet.pdf')] : [];
    const [packed, sources] = [packedPlan(session, plan), protectedIn(session.project())];
    const result = await session.run(job, 'writePlan', {
      ...request,
      packed,
      scope,
      sources,
      further,
    });
    if (printPdf && further[0] && 'written' in result)
      await writeBytes(
        further[0],
        await printPdf(await readFile(join(path, 'sheet.html'), 'utf8')),
      );
    return result;
  },
};

import { vote } from '../../../core/comparing/voting.ts';
import { Problem } from '../../../core/problem.ts';
import type { Context } from '../../../native/control.ts';
import { fromMask, fromNetwork, fromTemplate } from './candidates.ts';
import type { MaskSource, NetworkSource, TemplateSource } from './candidates.ts';
import { rankCandidates, type Candidate, type Ranked } from './ranking.ts';
import { refineBrainMask } from './refining.ts';
import type { Scans } from './surroundings.ts';
import { inOnePiece } from './whole.ts';

/** A mask that fits has 0.3 on a blurred T1, and 0.5 on a sharp one. */
const WEAK_EDGE = 0.25;

export interface BrainSources {
  templates?: TemplateSource[];
  networks?: NetworkSource[];
  /** What other programs made. */
  masks?: MaskSource[];
}

export interface BrainChoices {
  /** Which candidates have their outline moved to the brain's edge. By default, the templates'. */
  refine?: 'templates' | 'all' | 'none';
  /** By default, the vote. */
  choose?: 'vote' | 'best';
}

export interface Extraction {
  /** On the T1's grid: one piece without holes. */
  inside: Uint8Array;
  /** The best first. It is plain data, for --json. */
  ranking: Omit<Ranked, 'inside'>[];
  /** Each candidate's mask, in the ranking's order. */
  masks: Uint8Array[];
  /** How many of the best made the result. */
  voters: number;
  /** The best candidate is the edge of a stripped scan. */
  isStripped: boolean;
  warnings: string[];
  /** Set if no candidate is admitted. The mask is then the least bad, and must not be used. */
  failure?: string;
}

/** The best has a casting vote, as a tie would otherwise cut brain away. */
function elected(masks: Uint8Array[]): Uint8Array {
  if (masks.length < 3) return masks[0];
  return new Uint8Array(vote(masks.length % 2 ? masks : [...masks, masks[0]], 0.5).ids);
}

function doubtsOf(ranked: Ranked[], isT2Off: boolean): string[] {
  const [best] = ranked;
  return [
    ...ranked.map(({ name, excluded }) => !!excluded && `${name}: It is left out, as ${excluded}.`),
    best.verdict === 'doubtful' &&
      `${best.name}: Its alignment is doubtful. Look at the brain mask.`,
    best.edge < WEAK_EDGE &&
      'The brain mask follows the edge of the brain poorly. Look at it before you use it.',
    isT2Off &&
      'The T2 does not lie on the T1, and so did not shape the brain mask. Register it to the T1 first.',
  ].filter((doubt) => doubt !== false);
}

/** Makes a candidate of each source, ranks them, and takes the best or their vote. */
export async function extractBrain(
  scans: Scans,
  { templates = [], networks = [], masks = [] }: BrainSources,
  { refine = 'templates', choose = 'vote' }: BrainChoices,
  context: Context,
): Promise<Extraction> {
  const given: Candidate[] = [
    ...templates.map((source) => fromTemplate(scans.t1, source, context)),
    ...masks.map((source) => fromMask(scans.t1, source, context)),
  ];
  for (const source of networks) given.push(await fromNetwork(scans.t1, source, context));
  if (given.length === 0)
    throw new Problem(
      'There is nothing to find the brain by.',
      'Give a template, a network or a mask.',
    );
  const [stripped, offT2] = [new Set<Uint8Array>(), new Set<Uint8Array>()];
  const candidates = given.map((candidate) => {
    const isAsked = refine === 'all' || (refine === 'templates' && candidate.source === 'template');
    if (!isAsked || candidate.verdict === 'failed' || !candidate.inside.includes(1))
      return candidate;
    const { inside, isStripped, isT2Off } = refineBrainMask(scans, candidate.inside, context);
    if (isStripped) stripped.add(inside);
    if (isT2Off) offT2.add(inside);
    return { ...candidate, inside };
  });
  const ranked = rankCandidates(offT2.size > 0 ? { t1: scans.t1 } : scans, candidates, context);
  const admitted = ranked.filter(({ excluded }) => !excluded).length;
  const voters = choose === 'vote' && admitted >= 3 ? admitted : 1;
  const ordered = ranked.map(({ inside }) => inside);
  const [best] = ranked;
  return {
    inside: inOnePiece(scans.t1.grid, elected(ordered.slice(0, voters))),
    ranking: ranked.map(
      ({ name, source, verdict, volumeMm3, edge, agreement, score, excluded }) => ({
        name,
        source,
        verdict,
        volumeMm3,
        edge,
        agreement,
        score,
        excluded,
      }),
    ),
    masks: ordered,
    voters,
    isStripped: stripped.has(best.inside),
    warnings: best.excluded ? [] : doubtsOf(ranked, offT2.has(best.inside)),
    failure: best.excluded
      ? `No brain was found. The best candidate is ${best.name}, but ${best.excluded}. Check the scan's voxel size and contrast, or give a mask.`
      : undefined,
  };
}

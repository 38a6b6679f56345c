import * as fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.EARBAR_SEED ?? 1), numRuns: 60 });

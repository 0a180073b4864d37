import fc from 'fast-check';

// Property tests repeat exactly. FUZZ_SEED and FUZZ_RUNS turn the same tests into a long fuzz run.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 44818),
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
});

/** How many cases a property gets, as fast-check's option: `usual`, unless the environment has RUNS. */
export const runs = (usual) => ({ numRuns: Number(process.env.RUNS ?? usual) });

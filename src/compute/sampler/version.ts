// The version of what `infer` stores: its samples, and the steps in its run folders.

/** Version 1 had no surrogate, and one sequence of random numbers. */
export const SAMPLER_VERSION = 2;

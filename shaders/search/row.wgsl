// What the kernels report of each draw.

// A draw's stages, in order.
const FRESH: u32 = 0;
const SCANNING: u32 = 1;
const LOCATING: u32 = 2;
const LOCATED: u32 = 3;
const SOLVING_ENDS: u32 = 4;
const SOLVING_STARS: u32 = 5;
// The outcomes.
const NEEDS_HOST: u32 = 6;
const NO_STABLE_STAR: u32 = 7;
const ENDS_EARLY: u32 = 8;
const COMPLETE: u32 = 9;

// A row: its stage, its branches, and the heaviest star's central log-enthalpy; then all columns of that star, and of the
// star of each mass; then M, R, Λ and the branch's number, or 0 if unstable, along the curve, the track and the ends; then ln L
// of each observation. A star that does not exist has the mass 0, and an ln L that is left to the host is 0.
const ROW_STAGE: u32 = 0;
const ROW_BRANCHES: u32 = 1;
const ROW_ENTHALPY: u32 = 2;
const ROW_STARS: u32 = 3;

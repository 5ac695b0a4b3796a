// The numbers that shape a likelihood. The kernels in shaders/likelihood get them from here, under the same names.

/** Beyond this many standard deviations, a density's logarithm falls only linearly. */
export const TAIL = 6;
/** Beyond an edge it falls by EDGE_FALL times ln(1 + distance/EDGE_SCALE), so that hardly any weight lies there. */
export const EDGE_FALL = 10;
export const EDGE_SCALE = 0.03;
/** In standard deviations of the samples: how much of a line counts, on either side of its nearest point to them. */
export const NEAR_LINE = 8;
/** A line that comes no nearer to them than this is taken in one step. */
export const FAR_LINE = 25;
/** A binary's tidal variables are taken as linear between so many mass ratios from 0.2 to 1, which are 2.5% apart. */
export const MASS_RATIOS = 65;
export const LOG_LEAST_RATIO = Math.log(0.2);
/** In M☉. For a black hole and a star, Λ is taken as linear over this much. */
export const LAMBDA_STRETCH = 0.015;
/** For chiral EFT, the EOS's pressure is a power law in each of so many intervals of ln n, and each is summed at so many points. */
export const BAND_INTERVALS = 32;
export const POINTS_IN_INTERVAL = 8;
/** ln L falls by this where the pressure lies outside the band by the band's own width, over all of its range. */
export const BAND_STEEPNESS = 6;
/** A kernel has no infinity, and gives this ln L to a draw that has none of the observed stars. */
export const NO_LIKELIHOOD = -(2 ** 100);

// The numbers that steer a search. The kernels in shaders/search get them from here, under the same names.

/** In h. Stars of nuclear matter are about 0.15 M☉ at the first, and past their maximum mass at the second. */
export const USUAL_START = 0.05;
export const USUAL_END = 1.2;
/** Two stars of a scan differ by at least this share of h. */
export const DISTINCT = 1e-4;
/** A branch that begins on a jump can be very short, so a scan has stars at these multiples of the jump's h. */
export const ABOVE_JUMP = [1.0005, 1.003, 1.012, 1.04];
/** A scan begins this far below the first jump that lies above the crust. */
export const BELOW_JUMP = 0.85;
export const CRUST_ENTHALPY = 0.035;
/** In ln ε. Soft matter gets a star for each such rise, however little h grows. */
export const DENSITY_STEP = 0.2;
/** Matter is soft where one rung of the ladder would span this many such rises. */
export const SOFT = 1.5;
/** Between the central log-enthalpies of a scan's neighbouring stars. */
export const WIDE_RATIO = 1.14;
/** A rung nearer than this ratio to the end of its ladder is left out. */
export const LAST_RUNG = 1.01;
/** Where the EOS ends, a star this far before shows whether the mass is still rising. */
export const BESIDE_END = 1.001;
/** The ratios by which a scan grows while a stable branch runs off its end. */
export const REACH_DOWN = 1.5;
export const REACH_UP = 1.6;
/** In ln h: a narrower interval of the scan is not halved. */
export const FINEST = 0.021;
/** The most rounds of halving in one scan. */
export const MOST_HALVINGS = 4;

/** A dip in mass smaller than this share does not part two branches. */
export const PROMINENCE = 1e-4;
/** float32 cannot tell whether a dip within this factor of PROMINENCE parts two branches, so the CPU decides. */
export const PROMINENCE_DOUBT = 1.2;
/** Where an EOS ends with d ln M/d ln h below this, a maximum may hide just before the end, so the CPU decides. */
export const DOUBTFUL_END_SLOPE = 0.01;
/** Below this log-enthalpy, a rising segment may be one of the turns between white dwarfs and neutron stars. */
export const NUCLEAR_ENTHALPY = 0.04;
/** In M☉: the heaviest star of a branch of neutron stars is heavier than this. */
export const LIGHTEST_BRANCH = 0.15;
/** In km: the heaviest star of a branch of neutron stars is smaller than this. */
export const WIDEST_BRANCH = 100;
/** A branch whose mass rises by less may be the scan's own error. */
export const PLAIN_RISE = 1.05;
/** A second scan's steps are this many times shorter, which makes its error some forty times smaller. */
export const CAREFUL_REFINEMENT = 2.5;

/** In ln h: wide enough that float32 noise does not move a maximum, and narrow enough that a quartic fits. */
export const STENCIL = 0.015;
/** A stencil's spacing is at most the distance to the next turning point over this, so that it spans only one. */
export const STENCILS_IN_A_SEGMENT = 3;
/** Its stars' steps are this many times shorter than the scan's. */
export const STENCIL_REFINEMENT = 2;
/** An extremum is smooth if its third and fourth differences are within these shares of its second. */
export const SMOOTH_THIRD = 0.2;
export const SMOOTH_FOURTH = 0.1;
/** On a cusp, each stencil is this many times narrower than the last, and still holds its best star's neighbourhood. */
export const STENCIL_SHRINK = 2.5;

/** Halving a step should cut the error 16 times, and is trusted to cut it this many. */
export const HALVING_GAIN = 4;
/** Two steps that differ by less than this many tolerances leave the shorter within half of one. */
export const SETTLED = HALVING_GAIN / 2;
/** Below this, rounding outweighs what a shorter step gains. */
export const SHORTEST_STEP = 0.01;
/** The relative error in M that rounding and the cells leave, however short the step. */
export const FLOAT32_ERROR = 1e-6;
/** The share of the tolerance that the estimated error at a given mass may use. */
export const USABLE_SHARE = 0.9;
/** A star meets its mass once the miss costs its radius no more than the tolerance over this. */
export const MASS_MARGIN = 10;
/** The relative change in M below which a secant would be mostly rounding. */
export const SECANT_RISE = 2e-5;
/** The mean of d ln R/d ln M between two stars may understate it by this much. */
export const STEEPNESS_MARGIN = 1.5;
/** Within this share of a turning point's mass, R(M) is too steep to be held to the accuracy. */
export const NEAR_END = 0.01;
/** The largest d ln R/d ln M that is allowed for so near a turning point. */
export const STEEPNESS_NEAR_END = 3;

/** A star's central pressure is held to the accuracy where d ln p/d ln M is under this. It grows without end at the maximum mass. */
export const STEEPEST_CENTRE = 8;
/** In M☉. A curve starts near this mass. */
export const CURVE_FROM = 0.3;

/** The most masses at which a summary gives stars. */
export const MOST_MASSES = 1000;

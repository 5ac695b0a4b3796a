// The frequency of the fundamental radial mode (Chandrasekhar 1964), in kHz, and negative if the mode grows.
//
// With ξ = Δa/a, the Eulerian change of the log-enthalpy is δ = Δp/(ε + p) + Gξ. It needs no dε/dp, and like Δp it is continuous
// across a jump at which matter converts rapidly. With D = d/d ln a, G = xW/S², Σ = x(E + P)/S² and Ω = ω²a²e^{−N}/S²:
//
//   Dδ  = Ωξ + Σ ((1 + 2G) ξ − δ)
//   DΔp = (ε + p) ξ (Ω + 4G + G² − 2xP/S²) − Δp (G + Σ)
//
// A mode has Δp = 0 on the surface. One pass gives that Δp as a cubic in ω² about a trial value, and from it the sums s_k of
// (ω_n² − trial)^{−k} over all modes. Below the fundamental, which Sturm's count of nodes tells, it lies between s₃^{−1/3} and s₂/s₃
// above the trial. So the trials rise to it from below, and never meet an overtone.

// Whether ξ, and not δ, is continuous across a jump.
override SLOW_CONVERSION: bool;
// c/2π, in km kHz.
override KILOHERTZ: f32;

const MOST_PASSES: u32 = 24;
// Of ω², in units of M/R³.
const MODE_TOLERANCE: f32 = 3e-5;
// A trial above the fundamental falls by this many times the distance to the nearest mode, and by at least LEAST_FALL.
const OVERSHOOT: f32 = 1.15;
const LEAST_FALL: f32 = 0.02;
// Beside a tiny core, (ε + p) δ and Δp differ by less than their rounding. Beyond a true node they differ by far more than this share.
const NODE_ROUNDING: f32 = 0.1;
const THINNEST: f32 = 1e-20;

// The Taylor coefficients of δ, and of Δp.
alias RadialMode = mat2x4f;

// M/R³ over the square of the surface's lapse, and the trial ω² in units of M/R³.
var<private> modeUnit: f32;
var<private> trial: f32;
var<private> hasNode: bool;

// The coefficients of ω² times a series.
fn timesOmega(series: vec4f) -> vec4f {
  return trial * series + vec4f(0, series.xyz);
}

// Ω/G for a unit of ω². Inside the star, e^{−N} is e^{2h} over the square of the surface's lapse.
fn inertiaAt(at: Local) -> f32 {
  return modeUnit * at.eMu * at.eMu * exp(2 * at.h) * at.overW;
}

// δ = −1 at the centre, where ξ = (dε/dp)/3.
fn radialModeStart(centre: Matter, at: Local, fall: f32) -> RadialMode {
  let xi = max(0, (centre.w - at.matter.w) / (fall * (centre.w + at.matter.w) / 2) - 1) / 3;
  let G = at.x * at.W * at.overS * at.overS;
  let first = vec4f(1, 0, 0, 0);
  let delta = first * (at.x * (at.E + at.P) * (xi + 1) / 2 - 1) + timesOmega(first) * (inertiaAt(at) * G * xi / 2);
  return mat2x4f(delta, at.matter.w * (delta - first * G * xi));
}

fn radialModeSlope(y: RadialMode, at: Local) -> RadialMode {
  let overF = at.overS * at.overS;
  let G = at.x * at.W * overF;
  let sigma = at.x * (at.E + at.P) * overF;
  // (ε + p) Gξ, and that times Ω/G.
  let shift = at.matter.w * y[0] - y[1];
  let driven = inertiaAt(at) * timesOmega(shift);
  let weight = at.eMu * at.eMu * at.overW * (1 + 2 * G);
  return at.pace * mat2x4f(
    driven * (1 / max(at.matter.divisor, THINNEST)) + weight * shift - sigma * y[0],
    driven + (4 + G - 2 * at.P * at.overW) * shift - (G + sigma) * y[1],
  );
}

fn radialModeCross(y: RadialMode, inside: Matter, outside: Matter) -> RadialMode {
  return mat2x4f(y[0] + y[1] * select(0, 1 / outside.w - 1 / inside.w, SLOW_CONVERSION), y[1]);
}

fn radialModeWatch(y: RadialMode, matter: Matter, h: f32) {
  hasNode = hasNode || (h > 0 && matter.w * y[0].x - y[1].x < -NODE_ROUNDING * abs(y[1].x));
}

fn radialModeValue(unused: RadialMode, edge: Edge) -> f32 {
  let unit = edge.C / (edge.R * edge.R);
  modeUnit = unit / (edge.S * edge.S);
  var least = LEAST_FALL;
  var wasBelow = false;
  for (var passes = 0u; passes < MOST_PASSES && status == OK; passes++) {
    hasNode = false;
    let series = integrate(edge.centre).state.auxiliary.radialMode[1];
    // Newton's identities, with each s_k times d^k for Newton's step d.
    let d = -series.x / series.y;
    let second = -d * series.z / series.y;
    let s2 = 1 - 2 * second;
    let s3 = 1 - 3 * second + 3 * d * d * series.w / series.y;
    let nearest = abs(d) * pow(max(abs(s3), THINNEST), -1.0 / 3);
    let isBelow = !hasNode && series.x < 0 && d > 0 && s3 > 0;
    let within = MODE_TOLERANCE * (1 + abs(trial));
    // Only rounding takes a trial past the fundamental from below.
    let isFound = select(wasBelow && abs(d) < LEAST_FALL, d * s2 / s3 - nearest < within, isBelow);
    if (isFound) {
      let square = unit * (trial + select(d, nearest, isBelow));
      return sign(square) * sqrt(abs(square)) * KILOHERTZ;
    }
    trial += select(-clamp(OVERSHOOT * nearest, least, 64 * least), nearest, isBelow);
    least *= select(2.0, 1.0, isBelow);
    wasBelow = isBelow;
  }
  status = select(status, NO_RADIAL_MODE, status == OK);
  return 0;
}

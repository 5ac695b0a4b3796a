// The laws of parametrised matter: the twins of src/physics/eos/laws.

// c_s² = 1/softness + gradient · (ε − ε₀), with coefficients (softness, gradient).
const SOUND_SPEED: u32 = 0;
// ln Γ is a cubic in ln(p/reference), with these coefficients.
const ADIABATIC_INDEX: u32 = 1;
// p = reference · (e^h − 1)^n, with coefficients (n): a polytrope that reaches the vacuum.
const SURFACE_POLYTROPE: u32 = 2;
// Any other polytrope, with coefficients (κ = 1 − 1/Γ).
const POLYTROPE: u32 = 3;
// Enough for float32 in the widest cell.
const BINOMIAL_TERMS: u32 = 9;

fn expm1(h: f32) -> f32 {
  let series = h * (1 + h / 2 * (1 + h / 3 * (1 + h / 4 * (1 + h / 5 * (1 + h / 6 * (1 + h / 7))))));
  return select(exp(h) - 1, series, h < 0.4);
}

// dε/dp of SOUND_SPEED, once ε has risen by this much.
fn linearSoftness(c: vec4f, rise: f32) -> f32 {
  return c.x / max(1 + c.x * c.y * rise, 1e-6);
}

// 1/Γ of ADIABATIC_INDEX, once p has grown by this factor.
fn inverseIndex(c: vec4f, factor: f32) -> f32 {
  let x = log(factor);
  return exp(-clamp(c.x + x * (c.y + x * (c.z + x * c.w)), -40, 40));
}

// Δp/p of a polytrope. With r = p/(ε + p), dr/dh = κ − r, and a step dh multiplies p by (1 + κa)^{1/κ}, where a = (e^{dh} − 1)/r. Runge–Kutta
// would lose up to 1e-5 of p over a soft piece, which no comparison of the stars' steps can see.
fn polytropeGrowth(kappa: f32, a: f32) -> f32 {
  var series = 1.0;
  for (var term = BINOMIAL_TERMS; term > 1; term--) {
    series = 1 + series * a * (1 - f32(term - 1) * kappa) / f32(term);
  }
  return a * series;
}

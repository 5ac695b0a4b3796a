// A star whose tangential pressure exceeds the radial one by Δ. Follows tov.wgsl, whose symbols it uses.
//
// Only the balance of forces changes: p′ = −(ε + p) ν′ + 2Δ/a. So dh = −F dν, with
//
//   Bowers and Liang (1974):   Δ = λ a² (ε + 3p)(ε + p)/3S²      F = 1 − λ (E + 3P)/6πW
//   Horvat et al. (2011):      Δ = λ p · 2m/a                    F = 1 − 4λ qS² P/(E + P)W

override IS_HORVAT: bool;
// λ, and the least F at which float32 holds the accuracy. An error in h is one in ν that is 1/F times as large.
@group(0) @binding(5) var<uniform> strength: vec4f;

const SIX_PI: f32 = 18.849556;
// Near F = 0 a step may overshoot. Below this F, the pressure has surely stopped falling outwards, and there is no star.
const SURELY_STALLED: f32 = -0.25;
var<private> leastBalance: f32 = 1;

// By how much more ν has risen than h has fallen.
alias Anisotropy = f32;

// 1 − F
fn support(matter: Matter, eMu: f32, q: f32, S: f32) -> f32 {
  let ofBowersLiang = eMu * eMu * (matter.w + 2 * matter.p) / SIX_PI;
  let ofHorvat = 4 * q * S * S * matter.ratio;
  let share = strength.x * select(ofBowersLiang, ofHorvat, IS_HORVAT) / (eMu * eMu * matter.p + q);
  leastBalance = min(leastBalance, 1 - share);
  return min(share, 1 - strength.y);
}

fn anisotropyLapseRate(matter: Matter, eMu: f32, q: f32, S: f32) -> f32 {
  return 1 / (1 - support(matter, eMu, q, S));
}

fn anisotropyStart(centre: Matter, at: Local, fall: f32) -> Anisotropy {
  let atCentre = anisotropyLapseRate(centre, 1, (centre.w - centre.p) / 3, 1);
  // No step has been taken yet that could overshoot.
  leastBalance = select(leastBalance, 2 * SURELY_STALLED, leastBalance <= 0);
  return fall * ((atCentre + anisotropyLapseRate(at.matter, at.eMu, at.q, at.S)) / 2 - 1);
}

// As ν rises.
fn anisotropySlope(y: Anisotropy, at: Local) -> Anisotropy {
  return support(at.matter, at.eMu, at.q, at.S);
}

fn anisotropyFactors(y: Anisotropy, edge: Edge) -> vec3f {
  status = select(select(status, BEYOND_FLOAT32, leastBalance < strength.y), NO_SURFACE, leastBalance < SURELY_STALLED);
  return vec3f(1, 1, exp(-y));
}

// The TOV system in isotropic coordinates, ds² = −e^{2ν} dt² + e^{2μ} (dr² + r² dΩ²), from the centre to the surface.
// Follows cells.wgsl. docs/physics.md derives the equations.
//
// The independent variable is the log-enthalpy h = ∫ dp/(ε + p) = const − ν, which falls to 0 at the surface. r is
// scaled so that μ = 0 at the centre. The entry point that follows this file defines `record`, which sees each step.

// Which equations ride along with those of the structure.
override TIDES: bool;
override ALL: bool;

// Why a star failed. WGSL may assume that NaN never occurs, so each is found by a range check.
const OK: u32 = 0;
const NO_SURFACE: u32 = 1;
const STEP_LIMIT: u32 = 2;

const MAX_STEPS: u32 = 20000;
// No step is so short that float32 would round it away.
const JUST_BELOW: f32 = 1 - 2e-7;
// Relative to p, what a difference of two fetched pressures may be off by.
const PRESSURE_ROUNDING: f32 = 3e-7;
// The series at the centre spans this times the square of the step, which gives it the error of the steps after it.
const FIRST_STEP: f32 = 0.4;
// The weights of dx/x in the stretched variable. Outside a dense core, k falls as 1/r³ and z as 1/r⁵.
const CORE_WEIGHT: f32 = 0.2;
const MANTLE_WEIGHT: f32 = 0.5;
// M/2a over the enthalpy still to be lost. Below this, the envelope is not bound.
const LEAST_BINDING: f32 = 1e-6;

@group(0) @binding(0) var<storage, read> centres: array<Centre>;
@group(0) @binding(1) var<storage, read> phases: array<Phase>;
@group(0) @binding(2) var cells: texture_2d<f32>;
// The workgroups in x, y and z, and how many of `centres` are in use. A search fills it without the host.
@group(0) @binding(3) var<storage, read> dispatch: vec4u;

struct Matter {
  p: f32,
  // ε + p
  w: f32,
}

struct State {
  // x = r², e^μ, k = −μ′/2r, and z = y − 2 − 4πe^{2μ}ε/W for tides.
  structure: vec4f,
  // The baryon mass over r³, and (d ln ω̄/d ln a)/x for the dragging of frames.
  extras: vec2f,
}

fn matterAt(phase: Phase, h: f32) -> Matter {
  let above = min((h - phase.floor) * phase.scale, phase.top - 1);
  let cell = (bitcast<u32>(1 + above) - BITS_OF_ONE) >> phase.shift;
  let c = textureLoad(cells, texelOf(phase.firstCell + cell), 0);
  let d = above - (cellStart(cell, phase.shift) - 1);
  return Matter(c.x + d * (c.y + d * (c.z + d * c.w)), phase.scale * (c.y + d * (2 * c.z + 3 * d * c.w)));
}

// Matter halfway between two points that are `fall` apart in h, from the cubic p(h) through them. Simpson's rule then
// gives ∫ (ε + p) dh = Δp exactly, whatever kinks the EOS has within the step, and the step needs one fetch, not two.
fn matterBetween(inner: Matter, outer: Matter, fall: f32) -> Matter {
  let ends = (inner.w + outer.w) / 2;
  let drop = inner.p - outer.p;
  // In a very short step, Δp differs from the trapezoid's only by its rounding, and the trapezoid is the better mean.
  let mean = select(drop / fall, ends, abs(drop - ends * fall) < PRESSURE_ROUNDING * inner.p);
  return Matter((inner.p + outer.p) / 2 - fall / 8 * (inner.w - outer.w), 1.5 * mean - ends / 2);
}

// The change of the state as h falls. With S = 1 + rμ′ = √(1 − 2m/a), E = 4πe^{2μ}ε and P = 4πe^{2μ}p:
//
//   S = 1 − 2xk      q = 2k(1 − xk) = m/(ax)      W = P + q      dh/dx = −W/2S
//   de^μ/dx = −k e^μ
//   dk/dx = (E/2 − 3k)/2x + k²/2
//   dz/dx = [4(xW/S)² + 8xq − x(5E + 9P) − z(1 + S²(z + 4)) + x(z + 2)(E − P)
//            − (E/W)(S²(2z + 7 − 3P/W) + 1 + 2xP)] / 2xS
//   db/dx = (4πρe^{3μ} − 3b)/2x,    ρ = (ε + p)e^{−h}
//   dv/dx = [(xv + 4)(E + P)/S − Sv(xv + 3) − 2v] / 2x
fn slope(state: State, matter: Matter, h: f32) -> State {
  let x = state.structure.x;
  let eMu = state.structure.y;
  let k = state.structure.z;
  let P = eMu * eMu * matter.p;
  let E = eMu * eMu * matter.w - P;
  let S = 1 - 2 * x * k;
  let q = k * (1 + S);
  let W = P + q;
  // One division serves for 1/x, 1/W and 1/S.
  let inverse = 1 / (x * W * S);
  let overXW = inverse * S;
  let overW = overXW * x;
  let overS = inverse * x * W;
  let dx = 2 * S * overW;

  var out = State(vec4f(dx, -k * eMu * dx, S * overXW * (E / 2 - 3 * k + x * k * k), 0), vec2f());
  if (TIDES) {
    let z = state.structure.w;
    let pull = 2 * x * W * overS;
    let sources = pull * pull + x * (8 * q - 5 * E - 9 * P + (z + 2) * (E - P));
    let ofDensity = E * overW * (S * S * (2 * z + 7 - 3 * P * overW) + 1 + 2 * x * P);
    out.structure.w = overXW * (sources - z * (1 + S * S * (z + 4)) - ofDensity);
  }
  if (ALL) {
    let b = state.extras.x;
    let v = state.extras.y;
    let db = eMu * (E + P) * exp(-h) - 3 * b;
    let dv = (x * v + 4) * (E + P) * overS - S * v * (x * v + 3) - 2 * v;
    out.extras = S * overXW * vec2f(db, dv);
  }
  return out;
}

fn moved(state: State, by: f32, along: State) -> State {
  return State(state.structure + by * along.structure, state.extras + by * along.extras);
}

// The equations are 0/0 at the centre, so the first step, which lowers h by `fall`, is their series in x.
fn leaveCentre(centre: Matter, outer: Matter, h: f32, fall: f32) -> State {
  let energy = centre.w - centre.p;
  let k0 = energy / 6;
  let W0 = centre.p + 2 * k0;
  let x0 = 2 * fall / W0;
  // A mean over the sphere weighs the value on its edge by 3/5.
  let eMu0 = 1 - k0 * x0;
  let P = eMu0 * eMu0 * outer.p;
  let E = eMu0 * eMu0 * outer.w - P;
  let k = (0.4 * energy + 0.6 * E) / 6 + k0 * k0 * x0 / 5;
  let S = 1 - 2 * x0 * k;
  let W = P + k * (1 + S);
  let x = fall * (1 / W0 + S / W);
  let eMu = 1 - x * (k0 + k * eMu0) / 2;
  let b = (0.4 * centre.w * exp(-h) + 0.6 * eMu * (E + P) * exp(fall - h)) / 3;
  let v = 0.8 * (2 * centre.w + 5 * (E + P)) / 7;
  // y − 2 begins as −(x/7)(ε/3 + 11p + (ε + p) dε/dp), and (ε + p) dε/dp = dε/dh.
  let y = -x / 7 * (energy / 3 + 11 * centre.p + (energy - (outer.w - outer.p)) / fall);
  return State(vec4f(x, eMu, k, y - E / W), vec2f(b, v));
}

// The steps are fixed in a stretched variable s. This is |ds/dh|, for
//
//   ds = |dh| (1/(h + h_c/10) + 1/2h_c + 1/2 + softness/5) + weight · dx/x.
//
// The first term crowds the steps into the crust, and the last keeps a step within the scale of the sphere inside it.
fn stretch(h: f32, centralEnthalpy: f32, softness: f32, weight: f32, x: f32, dx: f32) -> f32 {
  return 1 / (h + centralEnthalpy / 10) + 0.5 / centralEnthalpy + 0.5 + softness / 5 + weight * dx / x;
}

struct Surface {
  state: State,
  status: u32,
}

fn integrate(centre: Centre) -> Surface {
  var index = centre.phase;
  var phase = phases[index];
  let firstFall = FIRST_STEP * centre.step * centre.step / (1 / centre.enthalpy + phase.softness / 5);
  var h = max(min(centre.enthalpy - firstFall, centre.enthalpy * JUST_BELOW), phase.floor);
  var state = leaveCentre(matterAt(phase, centre.enthalpy), matterAt(phase, h), centre.enthalpy, centre.enthalpy - h);
  var steps = 0u;
  var weight = CORE_WEIGHT;
  loop {
    var inner = matterAt(phase, h);
    record(state, h);
    while (h > phase.floor && steps < MAX_STEPS) {
      let k1 = slope(state, inner, h);
      let stride = centre.step / stretch(h, centre.enthalpy, phase.softness, weight, state.structure.x, k1.structure.x);
      // The step that would leave the phase is cut short, and so lands on the jump or the surface.
      let next = max(min(h - stride, h * JUST_BELOW), phase.floor);
      let fall = h - next;
      let outer = matterAt(phase, next);
      let middle = matterBetween(inner, outer, fall);
      let k2 = slope(moved(state, fall / 2, k1), middle, h - fall / 2);
      let k3 = slope(moved(state, fall / 2, k2), middle, h - fall / 2);
      let k4 = slope(moved(state, fall, k3), outer, next);
      state = moved(state, fall / 6, moved(moved(k1, 1, k4), 2, moved(k2, 1, k3)));
      h = next;
      inner = outer;
      // M/a ≈ 2xk
      let bound = state.structure.x * state.structure.z > LEAST_BINDING * h;
      steps = select(2 * MAX_STEPS, steps + 1, bound || h > centre.enthalpy / 2);
      record(state, h);
    }
    if (phase.floor == 0 || steps >= MAX_STEPS) {
      break;
    }
    index--;
    phase = phases[index];
    weight = MANTLE_WEIGHT;
  }
  return Surface(state, select(select(OK, STEP_LIMIT, steps >= MAX_STEPS), NO_SURFACE, steps > MAX_STEPS));
}

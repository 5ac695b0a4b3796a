// The TOV system in isotropic coordinates, ds² = −e^{2ν} dt² + e^{2μ} (dr² + r² dΩ²), from the centre to the surface.
// Follows matter.wgsl. docs/physics.md derives the equations.
//
// The independent variable is the log-enthalpy h = ∫ dp/(ε + p) = const − ν, which falls to 0 at the surface. r is
// scaled so that μ = 0 at the centre. The entry point that follows this file defines `record`, which sees each step.
// `Auxiliary` and its functions are put together by src/gpu/auxiliary-code.ts, from the extras and the modification that were asked for.

// Which equations are integrated beside those of the structure.
override TIDES: bool;
override ALL: bool;
// On a GPU, stars in different phases share each turn of one loop, so that none waits for another at a boundary. A software adapter
// runs both sides of every branch, and is faster with a loop for each phase. The results are the same.
override ONE_LOOP: bool;

// WGSL may assume that NaN never occurs, so each way in which a star can fail is found by a range check.
const MAX_STEPS: u32 = 20000;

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
// The workgroups in x, y and z, and how many of `centres` are in use. A search fills it without the host.
@group(0) @binding(3) var<storage, read> dispatch: vec4u;

// All that is known at one point, for the auxiliary equations. `slope` says what each is.
struct Local {
  x: f32,
  eMu: f32,
  h: f32,
  P: f32,
  E: f32,
  q: f32,
  S: f32,
  W: f32,
  overW: f32,
  overS: f32,
  overX: f32,
  // d ln a/d(−h) = S²/xW, for the areal radius a.
  pace: f32,
  matter: Matter,
}

struct State {
  // x = r², e^μ, k = −μ′/2r, and z = y − 2 − 4πe^{2μ}ε/W for tides.
  structure: vec4f,
  // The baryon mass over r³, and (d ln ω̄/d ln a)/x for the dragging of frames.
  extras: vec2f,
  auxiliary: Auxiliary,
}

// Matter halfway between two points that are `fall` apart in h, from the cubic p(h) through them. Simpson's rule then
// gives ∫ (ε + p) dh = Δp exactly, whatever kinks the EOS has within the step, and the step needs one fetch, not two.
fn matterBetween(inner: Matter, outer: Matter, fall: f32) -> Matter {
  let ends = (inner.w + outer.w) / 2;
  let drop = inner.p - outer.p;
  // In a very short step, Δp differs from the trapezoid's only by its rounding, and the trapezoid is the better mean.
  let mean = select(drop / fall, ends, abs(drop - ends * fall) < PRESSURE_ROUNDING * inner.p);
  let w = 1.5 * mean - ends / 2;
  return Matter((inner.p + outer.p) / 2 - fall / 8 * (inner.w - outer.w), w, max(abs(w), outer.w), 0);
}

fn localAt(structure: vec4f, matter: Matter, h: f32) -> Local {
  let x = structure.x;
  let eMu = structure.y;
  let k = structure.z;
  let P = eMu * eMu * matter.p;
  let S = 1 - 2 * x * k;
  let q = k * (1 + S);
  let W = P + q;
  // One division serves for 1/x, 1/W and 1/S.
  let inverse = 1 / (x * W * S);
  let overXW = inverse * S;
  return Local(x, eMu, h, P, eMu * eMu * matter.w - P, q, S, W, overXW * x, inverse * x * W, overXW * W, S * S * overXW, matter);
}

// Tides of order l (Damour and Nagar 2009), for z = y − l − E/W, which needs no dε/dp and is continuous across a jump:
//
//   2xS dz/dx = 4(xW/S)² + 2l²xq − x(5E + 9P) − z(1 + S²(z + 2l)) + x(z + l)(E − P)
//               − (E/W)(S²(2z + 2l + 3 − 3P/W) + 1 + 2xP)
fn tidalChange(l: f32, z: f32, at: Local) -> f32 {
  let pull = 2 * at.x * at.W * at.overS;
  let sources = pull * pull + at.x * (2 * l * l * at.q - 5 * at.E - 9 * at.P + (z + l) * (at.E - at.P));
  let ofDensity = at.E * at.overW * (at.S * at.S * (2 * z + 2 * l + 3 - 3 * at.P * at.overW) + 1 + 2 * at.x * at.P);
  return sources - z * (1 + at.S * at.S * (z + 2 * l)) - ofDensity;
}

// y − l begins as −x ((5 − l − 2l²/3) ε + (9 + l) p + dε/dh)/(2l + 3), where dε/dh = (ε + p) dε/dp.
fn tidalStart(l: f32, centre: Matter, at: Local, fall: f32) -> f32 {
  let energy = centre.w - centre.p;
  let thinning = (energy - (at.matter.w - at.matter.p)) / fall;
  return -at.x / (2 * l + 3) * ((5 - l - 2 * l * l / 3) * energy + (9 + l) * centre.p + thinning) - at.E * at.overW;
}

// The change of the state as h falls. With S = 1 + rμ′ = √(1 − 2m/a), E = 4πe^{2μ}ε and P = 4πe^{2μ}p:
//
//   S = 1 − 2xk      q = 2k(1 − xk) = m/(ax)      W = P + q      dh/dx = −W/2S
//   de^μ/dx = −k e^μ
//   dk/dx = (E/2 − 3k)/2x + k²/2
//   db/dx = (4πρe^{3μ} − 3b)/2x,    ρ = (ε + p)e^{−h}
//   dv/dx = [(xv + 4)(E + P)/S − Sv(xv + 3) − 2v] / 2x
fn slope(state: State, matter: Matter, h: f32) -> State {
  let at = localAt(state.structure, matter, h);
  let x = at.x;
  let k = state.structure.z;
  let P = at.P;
  let E = at.E;
  let S = at.S;
  let overXW = at.overX * at.overW;
  let dx = 2 * S * at.overW;

  var out = State(vec4f(dx, -k * at.eMu * dx, S * overXW * (E / 2 - 3 * k + x * k * k), 0), vec2f(), auxiliarySlope(state.auxiliary, at));
  if (TIDES) {
    out.structure.w = overXW * tidalChange(2, state.structure.w, at);
  }
  if (ALL) {
    let b = state.extras.x;
    let v = state.extras.y;
    let db = at.eMu * (E + P) * exp(-h) - 3 * b;
    let dv = (x * v + 4) * (E + P) * at.overS - S * v * (x * v + 3) - 2 * v;
    out.extras = S * overXW * vec2f(db, dv);
  }
  // These are the changes as ν rises. It rises as h falls, unless a modification changes the balance of forces.
  if (CHANGES_BALANCE) {
    return moved(State(), auxiliaryLapseRate(matter, at.eMu, at.q, S), out);
  }
  return out;
}

fn moved(state: State, by: f32, along: State) -> State {
  return State(state.structure + by * along.structure, state.extras + by * along.extras, auxiliaryMoved(state.auxiliary, by, along.auxiliary));
}

// The equations are 0/0 at the centre, so the first step, which lowers h by `fall`, is their series in x.
fn leaveCentre(centre: Matter, outer: Matter, h: f32, fall: f32) -> State {
  let energy = centre.w - centre.p;
  let k0 = energy / 6;
  let W0 = centre.p + 2 * k0;
  let rate0 = auxiliaryLapseRate(centre, 1, 2 * k0, 1);
  let x0 = 2 * fall * rate0 / W0;
  // A mean over the sphere weighs the value on its edge by 3/5.
  let eMu0 = 1 - k0 * x0;
  let P = eMu0 * eMu0 * outer.p;
  let E = eMu0 * eMu0 * outer.w - P;
  let k = (0.4 * energy + 0.6 * E) / 6 + k0 * k0 * x0 / 5;
  let S = 1 - 2 * x0 * k;
  let W = P + k * (1 + S);
  let x = fall * (rate0 / W0 + S * auxiliaryLapseRate(outer, eMu0, k * (1 + S), S) / W);
  let eMu = 1 - x * (k0 + k * eMu0) / 2;
  let b = (0.4 * centre.w * exp(-h) + 0.6 * eMu * (E + P) * exp(fall - h)) / 3;
  let v = 0.8 * (2 * centre.w + 5 * (E + P)) / 7;
  let at = localAt(vec4f(x, eMu, k, 0), outer, h - fall);
  return State(vec4f(x, eMu, k, tidalStart(2, centre, at, fall)), vec2f(b, v), auxiliaryStart(centre, at, fall));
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
  var inner = matterAt(phase, h);
  record(state, h);
  while (h > 0 && steps < MAX_STEPS) {
    if (h <= phase.floor) {
      index--;
      phase = phases[index];
      let outside = matterAt(phase, h);
      state.auxiliary = auxiliaryCross(state.auxiliary, inner, outside);
      inner = outside;
      weight = MANTLE_WEIGHT;
      record(state, h);
    }
    while (h > phase.floor && steps < MAX_STEPS) {
      let k1 = slope(state, inner, h);
      let stride = centre.step / stretch(h, centre.enthalpy, phase.softness, weight, state.structure.x, k1.structure.x);
      // The step that would leave the phase is cut short, and so lands on the jump or the surface.
      let next = max(min(h - stride, h * JUST_BELOW), phase.floor);
      let fall = h - next;
      let outer = matterAt(phase, next);
      var middle = matterBetween(inner, outer, fall);
      // The cubic does not give this ratio where matter thins out within one step.
      if (CHANGES_BALANCE) {
        middle.ratio = matterAt(phase, h - fall / 2).ratio;
      }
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
      auxiliaryWatch(state.auxiliary, inner, h);
      if (ONE_LOOP) {
        break;
      }
    }
  }
  return Surface(state, select(select(OK, STEP_LIMIT, steps >= MAX_STEPS), NO_SURFACE, steps > MAX_STEPS));
}

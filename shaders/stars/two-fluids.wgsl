// A star of two fluids that share only gravity, one star an invocation. Follows tov.wgsl and love.wgsl.
//
// The structure and the tides are those of tov.wgsl, for the sums of the fluids' p and ε. Both log-enthalpies fall alike, and each is
// carried by itself, so that a core of metres keeps its digits. Each fluid's mass is a x μ, with dμ/d ln a = E_fluid − μ (1 + 2/S).
// Both are integrated, since either may be too small a share to be found as a difference.

override SOLAR_MASS: f32;

// In km⁻², times 4π. Fainter matter leaves the range of float32 in its cells.
const LEAST_PRESSURE: f32 = 1e-17;

// The first and the last phase of the baryons, and then of the dark fluid.
@group(0) @binding(1) var<uniform> fluids: vec4u;
// One column after another: TWO_FLUID_QUANTITIES, the baryons' mass, h_c/(m/a) on each fluid's surface, and the status word.
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

fn record(state: State, h: f32) {}

fn together(a: Matter, b: Matter) -> Matter {
  return Matter(a.p + b.p, a.w + b.w, a.divisor + b.divisor, 0);
}

fn matterIf(isThere: bool, phase: Phase, h: f32) -> Matter {
  let matter = matterAt(phase, max(h, phase.floor));
  return Matter(select(0, matter.p, isThere), select(0, matter.w, isThere), select(0, matter.divisor, isThere), 0);
}

fn energiesOf(baryons: Matter, dark: Matter) -> vec2f {
  return vec2f(baryons.w - baryons.p, dark.w - dark.p);
}

fn slopeOfBoth(state: State, baryons: Matter, dark: Matter) -> State {
  let matter = together(baryons, dark);
  let at = localAt(state.structure, matter, 0);
  var out = slope(state, matter, 0);
  out.extras = at.pace * (at.eMu * at.eMu * energiesOf(baryons, dark) - state.extras * (1 + 2 * at.overS));
  return out;
}

// Each star has two centres, the baryons' and the dark fluid's, of which the first has the step.
@compute @workgroup_size(WORKGROUP_SIZE)
fn twoFluids(@builtin(global_invocation_id) id: vec3u) {
  let count = dispatch.w;
  if (id.x >= count) {
    return;
  }
  let central = vec2f(centres[2 * id.x].enthalpy, centres[2 * id.x + 1].enthalpy);
  let step = centres[2 * id.x].step;
  var isThere = central > vec2f();
  var index = vec2u(phaseOf(fluids.x, fluids.y, central.x), phaseOf(fluids.z, fluids.w, central.y));
  var baryons = phases[index.x];
  var dark = phases[index.y];

  let centre = array(matterIf(true, baryons, central.x), matterIf(isThere.y, dark, central.y));
  let falls = min(FIRST_STEP * step * step / (1 / max(central, vec2f(1e-30)) + vec2f(baryons.softness, dark.softness) / 5), central - vec2f(baryons.floor, dark.floor));
  let firstFall = select(falls.x, min(falls.x, falls.y), isThere.y);
  var h = central - firstFall;
  var inner = array(matterIf(true, baryons, h.x), matterIf(isThere.y, dark, h.y));
  var state = leaveCentre(together(centre[0], centre[1]), together(inner[0], inner[1]), central.x, firstFall);
  state.extras = state.structure.y * state.structure.y * (0.4 * energiesOf(centre[0], centre[1]) + 0.6 * energiesOf(inner[0], inner[1])) / 3;

  // On each fluid's surface: x, e^μ, k and μ.
  var surfaces = array(vec4f(), vec4f());
  var weight = CORE_WEIGHT;
  var steps = 0u;
  var fallen = firstFall;
  for (; steps < MAX_STEPS; steps++) {
    let crosses = isThere & (h <= vec2f(baryons.floor, dark.floor));
    if (any(crosses)) {
      let ends = crosses & (index == fluids.xz);
      let here = state.structure.xyz;
      surfaces = array(select(surfaces[0], vec4f(here, state.extras.x), ends.x), select(surfaces[1], vec4f(here, state.extras.y), ends.y));
      isThere &= !ends;
      index -= vec2u(crosses & isThere);
      baryons = phases[index.x];
      dark = phases[index.y];
      inner = array(matterIf(isThere.x, baryons, h.x), matterIf(isThere.y, dark, h.y));
      weight = MANTLE_WEIGHT;
      let isBound = state.structure.x * state.structure.z > 0;
      if (!any(isThere) || !isBound) {
        break;
      }
    }
    let k1 = slopeOfBoth(state, inner[0], inner[1]);
    let stretches = vec2f(
      stretch(max(h.x, 0), central.x, baryons.softness, weight, state.structure.x, k1.structure.x),
      stretch(max(h.y, 0), max(central.y, 1e-30), dark.softness, weight, state.structure.x, k1.structure.x),
    );
    // The step that would leave a phase of either fluid is cut short, and so lands on that jump or surface.
    let floors = vec2f(baryons.floor, dark.floor);
    let room = select(vec2f(1e30), min(h - floors, step / stretches), isThere);
    let fall = max(0, min(room.x, room.y));
    let next = select(h - fall, floors, h - floors <= vec2f(fall));
    let outer = array(matterIf(isThere.x, baryons, next.x), matterIf(isThere.y, dark, next.y));
    let fell = max(h - next, vec2f(1e-30));
    let middle = array(matterBetween(inner[0], outer[0], fell.x), matterBetween(inner[1], outer[1], fell.y));
    let k2 = slopeOfBoth(moved(state, fall / 2, k1), middle[0], middle[1]);
    let k3 = slopeOfBoth(moved(state, fall / 2, k2), middle[0], middle[1]);
    let k4 = slopeOfBoth(moved(state, fall, k3), outer[0], outer[1]);
    state = moved(state, fall / 6, moved(moved(k1, 1, k4), 2, moved(k2, 1, k3)));
    // A short fall is rounded away from the larger h, so both are counted from the centre until the smaller has ended.
    fallen += fall;
    h = select(next, central - fallen, (next > floors) & vec2<bool>(fallen < 1e-3 * max(central.x, central.y)));
    inner = outer;
    if (!(state.structure.x * state.structure.z > LEAST_BINDING * min(fallen, max(h.x, h.y)))) {
      break;
    }
  }

  let x = state.structure.x;
  let S = 1 - 2 * x * state.structure.z;
  let C = x * state.structure.z * (1 + S);
  let R = state.structure.y * sqrt(x);
  let radii = vec2f(surfaces[0].y * sqrt(surfaces[0].x), surfaces[1].y * sqrt(surfaces[1].x));
  let masses = radii * vec2f(surfaces[0].x * surfaces[0].w, surfaces[1].x * surfaces[1].w);
  // So that the two add up to the total.
  let scaled = masses / (masses.x + masses.y) * (C * R / SOLAR_MASS);
  let k2 = loveNumber(2, C, state.structure.w);
  let magnifications = central / max(2 * vec2f(surfaces[0].x * surfaces[0].z, surfaces[1].x * surfaces[1].z), vec2f(1e-30));
  var status = select(select(NO_SURFACE, STEP_LIMIT, steps == MAX_STEPS), OK, !any(isThere) && S > 0 && C > 0 && R < 1e12);
  status = select(status, BEYOND_FLOAT32, central.y > 0 && centre[1].p < LEAST_PRESSURE);
  var values = array(
    C * R / SOLAR_MASS,
    radii.x,
    sqrt(surfaces[0].x) * state.structure.y * (1 + S) * (1 + S) / 4,
    S * exp(-max(central.x, central.y)),
    k2,
    2 * k2 / (3 * C * C * C * C * C),
    scaled.y,
    radii.y,
    scaled.x,
    magnifications.x,
    magnifications.y,
    statusWord(status),
  );
  for (var column = 0u; column < 12; column++) {
    results[column * count + id.x] = values[column];
  }
}

// The nuclear metamodel in β-equilibrium, on the SLy crust: the device's form of src/physics/eos/models/nuclear-matter.ts, which has its
// equations. Its twelve parameters come last. Follows nuclear-core.wgsl.

const NEUTRON: f32 = 939.56542;
const NEUTRON_LESS_PROTON: f32 = 1.29333;
// n = k³ times this, for a Fermi momentum k in MeV.
const PER_MOMENTUM = 1 / (3 * 9.869604401089358 * HBAR_C * HBAR_C * HBAR_C);
const DECAY: f32 = 6.931471806;

// The coefficients of (u − 1)^a, each in symmetric matter and of δ².
var<private> c0: vec2f;
var<private> c1: vec2f;
var<private> c2: vec2f;
var<private> c3: vec2f;
var<private> c4: vec2f;
var<private> saturation: f32;
var<private> kinetic: f32;
var<private> kappas: vec2f;
// The last equilibrium, from which the next is guessed: its n, its (2Y_p)^{1/3}, and the change of that with ln n.
var<private> lastEquilibrium: vec3f;

fn nuclearParameter(index: u32) -> f32 {
  return parameter(foundation.parameterWords - JOIN_WORDS - 12 + index);
}

fn coefficient(values: vec2f, F: f32, G: f32, divisor: f32) -> vec2f {
  return (values - kinetic * vec2f(1, 5.0 / 9) * (F + G * vec2f(kappas.x, kappas.x + 3 * kappas.y))) / divisor;
}

fn momentum(potential: f32, mass: f32) -> f32 {
  return sqrt(max(0, (max(potential, 0) - mass) * (potential + mass)) + 1e-20);
}

fn leptonPressure(potential: f32, mass: f32) -> f32 {
  let k = momentum(potential, mass);
  let square = mass * mass;
  let sum = k * potential * (2 * k * k - 3 * square) + 3 * square * square * log(max(k + potential, mass) / mass);
  return select(0, PER_MOMENTUM / 8 * sum, potential > mass);
}

// p, ε and c_s².
fn equilibrium(density: f32) -> vec3f {
  let u = density / saturation;
  let y = u - 1;
  let fading = (c0 - c1 + c2 - c3 + c4) * y * y * y * exp(-min(DECAY * u, 80));
  let sums = c0 + y * (c1 + y * (c2 + y * (c3 + y * c4))) + fading * y * y;
  let slopes = c1 + y * (2 * c2 + y * (3 * c3 + y * 4 * c4)) + fading * y * (5 - DECAY * y);
  let bends = 2 * c2 + y * (6 * c3 + y * 12 * c4) + fading * (20 - DECAY * y * (10 - DECAY * y));
  let root = pow(u, THIRD);
  let t = kinetic / 2 * root * root;
  let protonMomentum = root * pow(saturation / 2 / PER_MOMENTUM, THIRD);
  let withoutProtons = t * 1.587401052 * (5 * (1 + kappas.x * u) + 11 * kappas.y * u) * THIRD + 2 * sums.y;
  let hasProtons = 2 * withoutProtons + NEUTRON_LESS_PROTON > ELECTRON;
  let guess = lastEquilibrium.y + lastEquilibrium.z * 2 * (density - lastEquilibrium.x) / (density + lastEquilibrium.x);
  var s = select(1e-4, clamp(guess, 1e-3, 1.2), hasProtons);
  var bracket = vec2f(0, 1.259921);
  var delta: f32;
  var A: vec2f;
  var B: vec2f;
  var stiffness: f32;
  var potential: f32;
  var momenta: vec2f;
  for (var round = 0u; ; round++) {
    // The kinetic term is t (A + uB). The second of each pair is its derivative in δ.
    delta = 1 - s * s * s;
    let r = pow(1 + delta, THIRD);
    A = vec2f((1 + delta) * r * r + (1 - delta) * s * s, 5 * THIRD * (r * r - s * s));
    let odd = vec2f((1 + delta) * r * r - (1 - delta) * s * s, 5 * THIRD * (r * r + s * s));
    B = kappas.x * A + kappas.y * (delta * odd + vec2f(0, odd.x));
    let ddA = 10 * (r + s) / (9 * r * s);
    let ddB = kappas.x * ddA + kappas.y * (2 * odd.y + delta * 10 * (s - r) / (9 * r * s));
    stiffness = t * (ddA + u * ddB) + 2 * sums.y;
    potential = select(0, 2 * (t * (A.y + u * B.y) + 2 * sums.y * delta) + NEUTRON_LESS_PROTON, hasProtons);
    momenta = vec2f(momentum(potential, ELECTRON), momentum(potential, MUON));
    let leptons = pow(max(dot(momenta, momenta * momenta), 1e-20), THIRD);
    let excess = leptons - protonMomentum * s;
    let step = excess / (protonMomentum + 6 * s * s * stiffness * max(potential, 0) * (momenta.x + momenta.y) / (leptons * leptons));
    refuseUnless(round < 20);
    if (!hasProtons || abs(step) < 3e-6 || state == REFUSED) {
      break;
    }
    bracket = select(vec2f(bracket.x, s), vec2f(s, bracket.y), excess > 0);
    s = select((bracket.x + bracket.y) / 2, s + step, bracket.x < s + step && s + step < bracket.y);
  }
  // u ∂e/∂u, u² ∂²e/∂u² and u ∂²e/∂u∂δ.
  let byDelta = vec2f(1, delta * delta);
  let rise = t * (2 * A.x + 5 * u * B.x) * THIRD + u * dot(slopes, byDelta);
  let bend = t * (10 * u * B.x - 2 * A.x) * THIRD * THIRD + u * u * dot(bends, byDelta);
  let twist = t * (2 * A.y + 5 * u * B.y) * THIRD + 2 * u * slopes.y * delta;
  // dn_lep/dμ over n, and n dδ/dn along the equilibrium.
  let response = 3 * PER_MOMENTUM * potential * (momenta.x + momenta.y) / density;
  let fraction = select(0, s * s * s / 2, hasProtons);
  let drift = (fraction - 2 * response * twist) / (2 * response * stiffness + 0.5);
  let ofLeptons = leptonPressure(potential, ELECTRON) + leptonPressure(potential, MUON);
  let e = t * (A.x + u * B.x) + dot(sums, byDelta) + NEUTRON + fraction * (potential - NEUTRON_LESS_PROTON);
  let slope = 2 * rise + bend + twist * drift + 2 * fraction * (twist + stiffness * drift);
  particles = u32(potential > MUON);
  lastEquilibrium = vec3f(density, s, -drift / (3 * s * s));
  return vec3f(density * rise + ofLeptons, density * e - ofLeptons, slope / (e + rise));
}

fn baseSoundSpeed(density: f32) -> f32 {
  return equilibrium(density).z;
}

fn buildBase() {
  saturation = nuclearParameter(0);
  refuseUnless(saturation > 0.111 && saturation < 0.249);
  kappas = vec2f(nuclearParameter(10), nuclearParameter(11));
  kinetic = 0.6 * HBAR_C * HBAR_C * pow(14.8044066 * saturation, 2 * THIRD) / (2 * NEUTRON - NEUTRON_LESS_PROTON);
  c0 = coefficient(vec2f(nuclearParameter(1), nuclearParameter(5)), 1, 1, 1);
  c1 = coefficient(vec2f(0, nuclearParameter(6)), 2, 5, 3);
  c2 = coefficient(vec2f(nuclearParameter(2), nuclearParameter(7)), -2, 10, 18);
  c3 = coefficient(vec2f(nuclearParameter(3), nuclearParameter(8)), 8, -10, 162);
  c4 = coefficient(vec2f(nuclearParameter(4), nuclearParameter(9)), -56, 40, 1944);
  lastEquilibrium = vec3f(saturation / 2, 0.4, 0);
  followCore(saturation, equilibrium(saturation / 2), 0);
}

// A relativistic mean field in β-equilibrium: the device's form of src/physics/eos/models/mean-field.ts, which has its equations. Its
// couplings come last among the parameters. ħ = c = 1, and energies are in MeV. Follows nuclear-core.wgsl.
//
// A baryon with s strange quarks has the Fermi energy 939 + a + b I₃ + c s, where
//
//     a = μ_n − 939 − W − μ_e/2        b = −B − μ_e        c = (W + √2 F)/3 + μ_e/2
//
// So Newton's method needs only the baryons' response to a, b, c and S. The density fixes a, and the vector fields and μ_e follow from
// b and c, which leaves three equations.

const PER_FM3 = HBAR_C * HBAR_C * HBAR_C;
const OVER_PI_SQUARED: f32 = 0.1013211836;
// The derivatives of b and of c in (μ_e, W, B, F).
const OF_ISOSPIN = vec4f(-1, 0, -1, 0);
const OF_STRANGENESS = vec4f(0.5, 0.333333333, 0, 0.471404521);
// Newton's method has converged once its step is below this share of W.
const FIELD_TOLERANCE: f32 = 1e-5;
const MOST_FIELD_ROUNDS: u32 = 12;
// In ln n. A particle's onset softens matter that is stiffening, and across a longer step the two can hide each other.
const ONSET_STEP: f32 = 0.004;
// The cells are cut where the nucleons' mass falls below this. The host finds the end itself, if a search needs it.
const LEAST_MASS: f32 = 1;
// Where the vector fields are within this share of losing their stability, the host decides.
const LEAST_STABILITY: f32 = 0.05;

// Λ, Σ⁺, Σ⁰, Σ⁻, Ξ⁰ and Ξ⁻: the mass less 939, I₃, s, and the place of x_σ in `scalarRatios`.
const HYPERONS = array(
  vec4f(176.683, 0, 1, 1),
  vec4f(250.37, 1, 1, 2),
  vec4f(253.642, 0, 1, 2),
  vec4f(258.449, -1, 1, 2),
  vec4f(375.86, 0.5, 2, 3),
  vec4f(382.71, -0.5, 2, 3),
);

// a_σ, κ and λ; a_ω, ζ, a_ρ and Λ_v; and x_σ of the nucleons, Λ, Σ and Ξ, which are all 0 without hyperons.
var<private> scalarCouplings: vec3f;
var<private> vectorCouplings: vec4f;
var<private> scalarRatios: vec4f;
// The last solution, from which the next is guessed: its n in MeV³, (a, S) and (μ_e, W, B, F), and their derivatives in n.
var<private> solvedDensity: f32;
var<private> scalars: vec2f;
var<private> vectors: vec4f;
var<private> scalarSlopes: vec2f;
var<private> vectorSlopes: vec4f;

// (artanh t − t − t³/3)/t⁵, for u = t². The closed form cancels in thin matter.
fn artanhTail(t: f32, u: f32) -> f32 {
  let series = 0.2 + u * (0.142857143 + u * (0.111111111 + u * (0.090909091 + u * (0.076923077 + u * (0.066666667 + u * 0.0588)))));
  return select((log((1 + t) / max(1 - t, 1e-6)) / 2 - t - t * u * THIRD) / max(t * u * u, 1e-6), series, u < 0.25);
}

// The sums over the baryons of (n, I₃n, sn, x_σ times the scalar density), and their derivatives in (a, b, c, S).
var<private> sources: vec4f;
var<private> response: mat4x4f;

// `excess` is the baryon's mass less 939, and `shifts` are (a, b, c, S). Gives whether there are any.
fn addBaryon(excess: f32, isospin: f32, strangeness: f32, xSigma: f32, shifts: vec4f) -> u32 {
  let m = max(NUCLEON_MASS + excess - xSigma * shifts.w, LEAST_MASS / 2);
  let kinetic = max(dot(shifts, vec4f(1, isospin, strangeness, xSigma)) - excess, 0);
  let E = m + kinetic;
  let k = sqrt(kinetic * (E + m) + 1e-20);
  let n = k * k * k * THIRD * OVER_PI_SQUARED;
  let t = k / (E + m);
  let u = t * t;
  let scalarOverMass = OVER_PI_SQUARED * t * u * ((3 - u) * (E + m) * (E + m) / 4 - m * m * (THIRD + u * artanhTail(t, u)));
  let overE = 1 / E;
  let charges = vec4f(1, isospin, strangeness, xSigma * m * overE);
  let column = k * E * OVER_PI_SQUARED * charges;
  sources += vec4f(n * charges.xyz, xSigma * m * scalarOverMass);
  let ofMass = vec4f(0, 0, 0, 3 * xSigma * xSigma * (scalarOverMass - n * overE));
  response += mat4x4f(column, column * isospin, column * strangeness, column * charges.w - ofMass);
  return u32(kinetic > 0);
}

fn leptonMomenta(potential: f32) -> vec2f {
  let squares = (max(potential, 0) - vec2f(ELECTRON, MUON)) * (potential + vec2f(ELECTRON, MUON));
  return vec2f(sqrt(max(squares.x, 1e-2)), sqrt(max(squares.y, 1e-20)));
}

fn fermiShifts() -> vec4f {
  return vec4f(scalars.x, dot(OF_ISOSPIN, vectors), dot(OF_STRANGENESS, vectors), scalars.y);
}

fn neutronPotential() -> f32 {
  return NUCLEON_MASS + scalars.x + vectors.y + vectors.x / 2;
}

// One step of Newton's method. Gives its size, and how stable the fields are, which is positive if they are.
fn improveFields(n: f32) -> vec2f {
  let shifts = fermiShifts();
  sources = vec4f();
  response = mat4x4f();
  addBaryon(0, -0.5, 0, 1, shifts);
  particles = addBaryon(0, 0.5, 0, 1, shifts) + 2 * u32(vectors.x > MUON);
  // One call in a loop, since FXC takes minutes over six, and a software adapter would run a branch that no draw takes.
  for (var i = 0u; i < select(0u, 6, scalarRatios.x > 0); i++) {
    let hyperon = HYPERONS[i];
    particles += (4u << i) * addBaryon(hyperon.x, hyperon.y, hyperon.z, scalarRatios[u32(hyperon.w)], shifts);
  }
  // The response to (b, c, S) at a fixed density, and to the density.
  let overStates = 1 / max(response[0].x, 1);
  let perDensity = response[0].yzw * overStates;
  let fixed = mat3x3f(
    response[1].yzw - perDensity * response[1].x,
    response[2].yzw - perDensity * response[2].x,
    response[3].yzw - perDensity * response[3].x,
  );
  let lacking = n - sources.x;
  let charges = sources.yzw + perDensity * lacking;

  // The leptons' density and ∂V/∂(W, B, F), and the inverse of their derivatives.
  let c = vectorCouplings;
  let W = vectors.y;
  let B = vectors.z;
  let momenta = leptonMomenta(vectors.x);
  let ofRho = c.z + 2 * c.w * W * W;
  let ofOmega = c.x + c.y * W * W / 2 + 2 * c.w * B * B;
  let mixed = 4 * c.w * W * B;
  let aPhi = PHI_OVER_OMEGA * c.x;
  let own = vec4f(dot(momenta, momenta * momenta) * THIRD * OVER_PI_SQUARED, (ofOmega - c.y * W * W * THIRD) * W, ofRho * B, aPhi * vectors.w);
  let margin = ofOmega * ofRho - mixed * mixed;
  let overMargin = 1 / max(margin, 1);
  let inverse = mat4x4f(
    vec4f(1 / (max(vectors.x, 1) * (momenta.x + momenta.y) * OVER_PI_SQUARED), 0, 0, 0),
    vec4f(0, ofRho, -mixed, 0) * overMargin,
    vec4f(0, -mixed, ofOmega, 0) * overMargin,
    vec4f(0, 0, 0, 1 / aPhi),
  );
  let byIsospin = inverse * OF_ISOSPIN;
  let byStrangeness = inverse * OF_STRANGENESS;
  // How (μ_e, W, B, F) would move if b, c and S stayed: towards the solution, and with the density.
  let ofDensity = vec4f(0.5, 1, 0, 0);
  let towards = inverse * (n * ofDensity - own - OF_ISOSPIN * charges.x - OF_STRANGENESS * charges.y);
  let along = inverse * ofDensity - byIsospin * perDensity.x - byStrangeness * perDensity.y;

  // The three rows of the equations for the change of (b, c, S), solved by Cramer's rule. Each is of the order of 1.
  let S = scalars.y;
  let g = scalarCouplings;
  let overSigma = 1 / g.x;
  let first = vec3f(1, 0, 0) + fixed[0] * dot(OF_ISOSPIN, byIsospin) + fixed[1] * dot(OF_ISOSPIN, byStrangeness);
  let second = vec3f(0, 1, 0) + fixed[0] * dot(OF_STRANGENESS, byIsospin) + fixed[1] * dot(OF_STRANGENESS, byStrangeness);
  let third = (vec3f(0, 0, g.x + S * (g.y + S * g.z / 2)) - fixed[2]) * overSigma;
  let volume = dot(first, cross(second, third));
  let solver = mat3x3f(cross(second, third), cross(third, first), cross(first, second)) * (1 / max(volume, 1e-3));
  let scalarMiss = (charges.z - S * (g.x + S * (g.y / 2 + S * g.z * THIRD / 2))) * overSigma;
  let change = solver * vec3f(dot(OF_ISOSPIN, towards), dot(OF_STRANGENESS, towards), scalarMiss);
  let slope = solver * vec3f(dot(OF_ISOSPIN, along), dot(OF_STRANGENESS, along), perDensity.z * overSigma);

  let vectorStep = towards - byIsospin * dot(fixed[0], change) - byStrangeness * dot(fixed[1], change);
  let scalarStep = vec2f(lacking * overStates - dot(perDensity, change), change.z);
  vectorSlopes = along - byIsospin * dot(fixed[0], slope) - byStrangeness * dot(fixed[1], slope);
  scalarSlopes = vec2f(overStates - dot(perDensity, slope), slope.z);
  let size = max(dot(abs(vectorStep), vec4f(1)), dot(abs(scalarStep), vec2f(1)));
  let share = min(1, 100 / max(size, 1));
  vectors += share * vectorStep;
  scalars += share * scalarStep;
  return vec2f(size, min(min(volume, ofRho) - LEAST_STABILITY, margin - LEAST_STABILITY * c.x * c.z));
}

fn baseSoundSpeed(density: f32) -> f32 {
  let n = density * PER_FM3;
  let rise = n - solvedDensity;
  scalars += rise * scalarSlopes;
  vectors += rise * vectorSlopes;
  solvedDensity = n;
  var found = vec2f();
  // Beside an onset, c_s² goes as the root of the distance from it. So a density that is reported gets a round more.
  var roundsLeft = 1 + u32(HAS_DENSITIES && abs(density - nextDensity) < 1e-4 * density);
  for (var round = 0u; roundsLeft > 0 && state < REFUSED; round++) {
    found = improveFields(n);
    roundsLeft -= u32(found.x < FIELD_TOLERANCE * vectors.y);
    refuseUnless(round < MOST_FIELD_ROUNDS);
    if (scalars.y > NUCLEON_MASS - LEAST_MASS) {
      break;
    }
  }
  let potential = neutronPotential();
  refuseUnless(found.y > 0 || potential > 1.2 * STABLE_POTENTIAL);
  state = select(state, CUT, state == BUILDING && (found.y <= 0 || scalars.y > NUCLEON_MASS - LEAST_MASS));
  return select(n * (scalarSlopes.x + vectorSlopes.y + vectorSlopes.x / 2) / potential, 1, state == REFUSED);
}

// Of a free Fermi gas, in a form that does not cancel where it is thin.
fn gasPressure(m: f32, kinetic: f32) -> f32 {
  let sum = 2 * m + max(kinetic, 0);
  let u = max(kinetic, 0) / sum;
  let t = sqrt(u + 1e-20);
  let square = sum * sum / 4;
  return OVER_PI_SQUARED * THIRD / 4 * t * u * u * ((25 - u * (9 + u * (1 - u))) * square * square + 3 * m * m * m * m * artanhTail(t, u));
}

fn fieldParameter(index: u32) -> f32 {
  return parameter(foundation.parameterWords - JOIN_WORDS - 13 + index);
}

fn buildBase() {
  let saturation = fieldParameter(0);
  scalarCouplings = vec3f(fieldParameter(2), fieldParameter(3), fieldParameter(4));
  vectorCouplings = vec4f(fieldParameter(5), fieldParameter(6), fieldParameter(7), fieldParameter(8));
  scalarRatios = vec4f(fieldParameter(9), fieldParameter(10), fieldParameter(11), fieldParameter(12));
  if (state == REFUSED) {
    return;
  }
  // The guess has 3% of protons.
  let g = scalarCouplings;
  let c = vectorCouplings;
  solvedDensity = saturation / 2 * PER_FM3;
  let guess = vec2f(fieldParameter(1) / 2, solvedDensity / c.x);
  let rho = -0.47 * solvedDensity / max(c.z + 2 * c.w * guess.y * guess.y, 1);
  let k = pow(solvedDensity * 3 / OVER_PI_SQUARED, THIRD);
  let kinetic = vec2f(0.47, 0.048) * k * k / (NUCLEON_MASS - guess.x);
  scalars = vec2f((kinetic.x + kinetic.y) / 2 - guess.x, guess.x);
  vectors = vec4f(kinetic.x - kinetic.y - rho, guess.y, rho, 0);
  let cs2 = baseSoundSpeed(saturation / 2);
  refuseUnless(state == BUILDING && particles < 4);

  let shifts = fermiShifts();
  let S = scalars.y;
  let squares = vectors.yz * vectors.yz;
  let ofFields = dot(c.xz, squares) / 2 + squares.x * (c.y * squares.x * THIRD / 8 + c.w * squares.y) - S * S * (g.x / 2 + S * (g.y + S * g.z / 4) * THIRD / 2);
  let ofNucleons = gasPressure(NUCLEON_MASS - S, shifts.x + S - shifts.y / 2) + gasPressure(NUCLEON_MASS - S, shifts.x + S + shifts.y / 2);
  let pressure = (ofFields + ofNucleons + gasPressure(ELECTRON, vectors.x - ELECTRON) + gasPressure(MUON, vectors.x - MUON)) / PER_FM3;
  followCore(saturation, vec3f(pressure, neutronPotential() * saturation / 2 - pressure, cs2), 1 / ONSET_STEP);
}

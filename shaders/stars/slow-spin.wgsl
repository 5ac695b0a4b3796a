// The mass and the equatorial radius of a spinning star, to second order in Ω (Hartle 1967). Follows quadrupole.wgsl, whose
// symbols it uses. With K = a²e^{−N}ω̄², Hartle's pressure term is KΠ, and m₀ + 4πa³εKΠ/G is aKμ. That μ needs no dε/dp, and
// is continuous across a jump and a self-bound surface (Reina and Vera 2015). With κ = D ln K = 2 − 2G + 2u:
//
//   Π̇ = κ/3 − [(μ − ES²Π/W)(1 + 2xP)/S² + x(E + P)Π − α/2]/S²
//   DΠ = Π̇ − κΠ
//   Dμ = α/2 + β + (ES²/W)(Π̇ + Π (3 − D ln G)) − (1 + κ)μ
//   D ln G = (E + 3P − (E + P)G)/W − (1 − 2xE)/S²

// Ω, in km⁻¹.
override SPIN: f32;
// The squares of FASTEST_SPIN and SHEDDING_SPIN in src/stars/slow-spin/reference.ts.
override FASTEST_SQUARED: f32;
override SHEDDING_SQUARED: f32;

// The quadrupole's state, and (μ, Π, 0).
alias SlowSpin = mat2x3f;

fn slowSpinStart(centre: Matter, at: Local, fall: f32) -> SlowSpin {
  let thinning = (centre.w - centre.p - (at.matter.w - at.matter.p)) / fall;
  let mass = at.x * (thinning + 2 * centre.w) / 15;
  let pressure = 1.0 / 3 - (mass + at.x * centre.w / 3) / 4;
  return SlowSpin(quadrupoleStart(centre, at, fall), vec3f(mass + at.E * at.S * at.S * at.overW * pressure, pressure, 0));
}

fn slowSpinSlope(y: SlowSpin, at: Local) -> SlowSpin {
  let mu = y[1].x;
  let pressure = y[1].y;
  let u = at.x * y[0].x;
  let sum = at.E + at.P;
  let overF = at.overS * at.overS;
  let G = at.x * at.W * overF;
  let alpha = at.S * at.S * u * u / 6;
  let kappa = 2 - 2 * G + 2 * u;
  let density = at.E * at.S * at.S * at.overW;
  let rise = kappa / 3 - ((mu - density * pressure) * (1 + 2 * at.x * at.P) * overF + at.x * sum * pressure - alpha / 2) * overF;
  let ofGravity = (sum * (1 - G) + 2 * at.P) * at.overW - (1 - 2 * at.x * at.E) * overF;
  let ofMass = alpha / 2 + 2 * at.x * sum / 3 + density * (rise + pressure * (3 - ofGravity)) - (1 + kappa) * mu;
  return SlowSpin(quadrupoleSlope(y[0], at), at.pace * vec3f(ofMass, rise - kappa * pressure, 0));
}

// The factors of the mass, of the radius and of the lapse. Outside, ω̄ = Ω/(1 + u/3).
fn slowSpinFactors(y: SlowSpin, edge: Edge) -> vec3f {
  let outside = quadrupoleOutside(y[0], edge);
  let H = outside.z;
  let V = edge.x * (y[0].y * H + y[0].z);
  let speedSquared = SPIN * edge.R * SPIN * edge.R;
  let lag = edge.S * (1 + edge.x * y[0].x / 3);
  let K = min(speedSquared, SHEDDING_SQUARED * edge.C) / (lag * lag);
  let ofRadius = (2 * y[1].y + H + 1.0 / 3) * edge.S * edge.S / (2 * edge.C) - (V - H) / 2;
  status = select(status, BEYOND_LIMIT, status == OK && speedSquared > FASTEST_SQUARED * edge.C);
  return vec3f(1 + K * (y[1].x + outside.x) / edge.C, 1 + K * ofRadius, 1);
}

// L = ∫∫ f(𝓜, q, Λ(m₁), Λ(m₂)) π(m₁) π(m₂) d𝓜 dq: the device's form of src/compute/likelihood/terms/binary.ts. Follows density.wgsl and
// track.wgsl.

// By the variables of the density: Λ₁ and Λ₂; Λ̃ and the heavier star's share of it; or Λ̃ and δΛ̃.
const COMPONENTS: u32 = 0;
const SHARE: u32 = 1;
const TILDE: u32 = 2;

// As BinaryDensity and ChirpSpread have them. The chirp masses are evenly spaced.
struct Binary {
  slopes: vec3f,
  variables: u32,
  chirpCount: u32,
  firstChirp: f32,
  spacing: f32,
  middle: f32,
  power: f32,
}

// ln(m₁/𝓜) at this ln q. The lighter star's is ln q more.
fn logHeavier(logRatio: f32) -> f32 {
  return 0.2 * log(1 + exp(logRatio)) - 0.6 * logRatio;
}

// The ln q at which a star has this share of the chirp mass, by Newton's method. `ofLighter` is 1 for the lighter star, and else 0.
fn logRatioAt(share: f32, ofLighter: f32) -> f32 {
  var logRatio = 0.0;
  for (var round = 0; round < 3; round++) {
    let q = exp(logRatio);
    logRatio -= (logHeavier(logRatio) + ofLighter * logRatio - log(share)) / (0.2 * q / (1 + q) - 0.6 + ofLighter);
    logRatio = clamp(logRatio, LOG_LEAST_RATIO, 0);
  }
  return logRatio;
}

// q, the two tidal variables, and the logarithm of their Jacobian. Λ̃ = aΛ₁ + bΛ₂ and δΛ̃ = cΛ₁ + dΛ₂ (Wade et al. 2014).
fn tidalVariables(variables: u32, q: f32, lambdas: vec2f) -> vec4f {
  let eta = q / ((1 + q) * (1 + q));
  let delta = (1 - q) / (1 + q);
  let ab = (1 + eta * (7 - 31 * eta) + vec2f(delta, -delta) * (1 + eta * (9 - 11 * eta))) * 8 / 13;
  let cd = (delta * (1319 + eta * (8944 * eta - 13272)) + vec2f(1, -1) * (1319 + eta * (eta * (32850 + 3380 * eta) - 15910))) / 2638;
  let tilde = dot(ab, lambdas);
  let ofShare = vec3f(tilde, ab.x * lambdas.x / tilde, ab.x * ab.y / tilde);
  let ofTilde = vec3f(tilde, dot(cd, lambdas), abs(ab.x * cd.y - ab.y * cd.x));
  let chosen = select(select(vec3f(lambdas, 1), ofShare, variables == SHARE), ofTilde, variables == TILDE);
  return vec4f(q, chosen.xy, log(chosen.z));
}

// The integral over q at one chirp mass, with each star in its own interval. As q falls, the two masses part.
fn addPair(binary: Binary, chirp: f32, first: MassInterval, second: MassInterval) {
  let top = min(logRatioAt(first.low / chirp, 0), logRatioAt(second.high / chirp, 1));
  let bottom = max(logRatioAt(first.high / chirp, 0), logRatioAt(second.low / chirp, 1));
  let logScale = binary.power * log(chirp / binary.middle);
  let logWeight = first.logPrior + second.logPrior + 2 * logScale + log(binary.spacing);
  let spacing = -LOG_LEAST_RATIO / f32(MASS_RATIOS - 1);
  var heavier = segmentAt(first, chirp * exp(logHeavier(top)));
  var lighter = segmentAt(second, chirp * exp(logHeavier(top) + top));
  var upper = LineEnd();
  var logRatio = top;
  for (var node = ceil(top / spacing); top > bottom; node -= 1) {
    let q = exp(logRatio);
    let mass = chirp * exp(logHeavier(logRatio));
    heavier = movedUp(heavier, first, mass);
    lighter = movedDown(lighter, second, q * mass);
    let lambdas = vec2f(exp(logScale + valueIn(heavier, mass)), exp(logScale + valueIn(lighter, q * mass)));
    let point = tidalVariables(binary.variables, q, lambdas);
    let lower = LineEnd(point.xyz, point.w, chirp - dot(binary.slopes, point.xyz));
    if (q < upper.point.x) {
      addLine(lower, upper, logWeight + log(upper.point.x - q));
    }
    if (logRatio == bottom) {
      break;
    }
    upper = lower;
    logRatio = max(bottom, (node - 1) * spacing);
  }
}

fn addBinary(binary: Binary) {
  let pairs = intervalCount * intervalCount;
  for (var i = 0u; i < binary.chirpCount * pairs; i++) {
    let chirp = binary.firstChirp + f32(i / pairs) * binary.spacing;
    addPair(binary, chirp, intervals[i % pairs / intervalCount], intervals[i % intervalCount]);
  }
}

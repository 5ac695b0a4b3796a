// ln L of one observation for one draw, an invocation: the twin of src/compute/likelihood/terms. Follows density.wgsl and
// search/row.wgsl. A draw with several stable branches is left to the host.

const ON_HOST: u32 = 0;
const MASS_AND_RADIUS: u32 = 1;
// A binary, by the variables of its density: Λ₁ and Λ₂; Λ̃ and the heavier star's share of it; or Λ̃ and δΛ̃.
const BINARY_COMPONENTS: u32 = 2;
const BINARY_SHARE: u32 = 3;
const BINARY_TILDE: u32 = 4;

struct Term {
  kind: u32,
  chirpMass: f32,
}

struct Weighing {
  rowWords: u32,
  trackStart: u32,
  termCount: u32,
  // The prior on a star's mass. A `highestMass` of 0 stands for the draw's own maximum.
  lowestMass: f32,
  highestMass: f32,
  // For each mass ratio q of the binaries' integral: q, m₁ and m₂ over the chirp mass.
  ratios: array<vec4f, MASS_RATIOS>,
}

@group(0) @binding(1) var<uniform> weighing: Weighing;
@group(0) @binding(2) var<storage, read> terms: array<Term>;
@group(0) @binding(3) var<storage, read> densities: array<Density>;
@group(0) @binding(4) var<storage, read_write> rows: array<f32>;

// The stable stars in rising mass: M, and R or ln Λ.
var<private> stars: array<vec2f, TRACK_POINTS + 2>;
var<private> starCount: u32;

// The branch's light end, then the track, then its heavy end.
fn readStars(track: u32, ofTides: bool) {
  for (var i = 0u; i < TRACK_POINTS + 2; i++) {
    let point = track + CURVE_WORDS * select(select(i - 1, i, i > TRACK_POINTS), TRACK_POINTS, i == 0);
    let mass = rows[point];
    if (rows[point + CURVE_WORDS - 1] > 0 && (starCount == 0 || mass > stars[starCount - 1].x)) {
      stars[starCount] = vec2f(mass, select(rows[point + 1], log(rows[point + 2]), ofTides));
      starCount++;
    }
  }
}

// Between a star and the next.
fn valueAfter(star: u32, mass: f32) -> f32 {
  let a = stars[star];
  let b = stars[star + 1];
  return mix(a.y, b.y, (mass - a.x) / (b.x - a.x));
}

// L = ∫ f(M, R(M)) π(M) dM
fn addMassAndRadius(low: f32, high: f32) {
  for (var star = 0u; star + 1 < starCount; star++) {
    let start = max(low, stars[star].x);
    let end = min(high, stars[star + 1].x);
    if (start < end) {
      addLine(vec4f(start, valueAfter(star, start), 0, 0), vec4f(end, valueAfter(star, end), 0, 0), log(end - start));
    }
  }
}

fn lambdaAt(mass: f32) -> f32 {
  var star = 0u;
  for (var stride = 32u; stride > 0; stride >>= 1) {
    let next = min(star + stride, starCount - 2);
    star = select(star, next, stars[next].x <= mass);
  }
  return exp(valueAfter(star, mass));
}

// q, the two tidal variables, and the logarithm of their Jacobian. Λ̃ = aΛ₁ + bΛ₂ and δΛ̃ = cΛ₁ + dΛ₂ (Wade et al. 2014).
fn binaryPoint(term: Term, ratio: vec4f) -> vec4f {
  let q = ratio.x;
  let lambdas = vec2f(lambdaAt(term.chirpMass * ratio.y), lambdaAt(term.chirpMass * ratio.z));
  if (term.kind == BINARY_COMPONENTS) {
    return vec4f(q, lambdas, 0);
  }
  let eta = q / ((1 + q) * (1 + q));
  let delta = (1 - q) / (1 + q);
  let ab = (1 + eta * (7 - 31 * eta) + vec2f(delta, -delta) * (1 + eta * (9 - 11 * eta))) * 8 / 13;
  let tilde = dot(ab, lambdas);
  if (term.kind == BINARY_SHARE) {
    return vec4f(q, tilde, ab.x * lambdas.x / tilde, log(ab.x * ab.y / tilde));
  }
  let cd = (delta * (1319 + eta * (8944 * eta - 13272)) + vec2f(1, -1) * (1319 + eta * (eta * (32850 + 3380 * eta) - 15910))) / 2638;
  return vec4f(q, tilde, dot(cd, lambdas), log(abs(ab.x * cd.y - ab.y * cd.x)));
}

// L = ∫ f(q, Λ(m₁), Λ(m₂)) π(m₁) π(m₂) dq. As q falls from 1, the two masses part, until one leaves the range.
fn addBinary(term: Term, low: f32, high: f32) {
  var upper = weighing.ratios[MASS_RATIOS - 1];
  var upperPoint = binaryPoint(term, upper);
  var share = f32(low < term.chirpMass * upper.z && term.chirpMass * upper.y < high);
  for (var i = MASS_RATIOS - 1; i > 0 && share == 1; i--) {
    let next = weighing.ratios[i - 1];
    let room = (vec2f(high, low) / term.chirpMass - upper.yz) / (next.yz - upper.yz);
    share = clamp(min(room.x, room.y), 0, 1);
    let lower = mix(upper, next, share);
    let lowerPoint = binaryPoint(term, lower);
    if (lower.x < upper.x) {
      addLine(lowerPoint, upperPoint, log(upper.x - lower.x));
    }
    upper = next;
    upperPoint = lowerPoint;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(@builtin(global_invocation_id) id: vec3u) {
  // Neighbouring invocations take the same observation.
  let drawCount = arrayLength(&rows) / weighing.rowWords;
  let index = id.x / drawCount;
  if (index >= weighing.termCount) {
    return;
  }
  let term = terms[index];
  let row = id.x % drawCount * weighing.rowWords;
  let result = row + weighing.rowWords - weighing.termCount + index;
  if (term.kind == ON_HOST || rows[row + ROW_STAGE] < f32(ENDS_EARLY) || rows[row + ROW_BRANCHES] != 1 || rows[result] != 0) {
    return;
  }
  density = densities[index];
  readStars(row + weighing.trackStart, term.kind != MASS_AND_RADIUS);
  if (starCount < 2) {
    return;
  }
  let heaviest = stars[starCount - 1].x;
  let top = select(weighing.highestMass, heaviest, weighing.highestMass == 0);
  let low = max(weighing.lowestMass, stars[0].x);
  let high = min(top, heaviest);
  if (term.kind == MASS_AND_RADIUS) {
    addMassAndRadius(low, high);
  } else {
    addBinary(term, low, high);
  }
  if (scaledSum > 0) {
    let observedStars = select(2.0, 1.0, term.kind == MASS_AND_RADIUS);
    rows[result] = largestTerm + log(scaledSum) - observedStars * log(top - weighing.lowestMass);
  }
}

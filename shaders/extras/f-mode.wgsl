// The f-mode of order l = 2 in full relativity: its frequency in kHz, and its damping time in s. src/physics/extras/f-mode.ts has the equations
// of Detweiler and Lindblom 1985, and says what the mode is.
//
// Here the flow's lack of vorticity replaces their equation for W, so that none needs dε/dp, and all four variables are continuous across a
// jump. With D = d/d ln a, G = xW/S², Y = (ε + p) X, and Ω, V and the displacement ξ (their W) scaled by e^{2μ} as E and P are:
//
//   DV = (2G − 4 + 2/S) V + xH₁ − ξ/S        Y = (ε + p)(ΩV + H₀/2 + Wξ/S)
//
// The star's own pass gives Λ, which gives ω within about 1%. Three more, around that trial, give the mismatch as a parabola in ω². A trial
// that is further off rises to the lowest root from below, as the mismatch is convex there.

// c/2π in km kHz, c in km/s, and the greatest M/R.
override F_MODE_KILOHERTZ: f32;
override KM_PER_SECOND: f32;
override MOST_COMPACTNESS: f32;

// The three trials differ by this share of ω², and hold a root that lies within so many such steps of their middle.
const F_MODE_SPACING: f32 = 0.015;
const F_MODE_REACH: f32 = 1.5;
// Where an overtone is so near that the parabola's bend is over this share of its slope, three closer trials follow around its root.
const F_MODE_BEND: f32 = 0.03;
const CLOSE_SPACING: f32 = 0.004;
const MOST_F_MODE_ROUNDS: u32 = 14;
// In units of M/R³. Under a wide envelope, the ω² that Λ gives is the core's, and may be an overtone's. No overtone lies as low as this.
const HIGHEST_FIRST_TRIAL: f32 = 2.5;
// In ωr: the outgoing wave's series holds to 1e-4 from here out.
const WAVE_ZONE: f32 = 4.5;

// (H₁, K, Y, V) of the two regular solutions, and then the tides' z, for the first trial.
alias FMode = mat3x4f;

// The trial's ω² over the square of the surface's lapse.
var<private> fModeSquare: f32;
var<private> fModeDamping: f32;

// The first solution has K = 1 at the centre, and the second ξ = S/W. What these leave out dies away as a⁻⁵.
fn fModeStart(centre: Matter, at: Local, fall: f32) -> FMode {
  let xi = at.S * at.overW;
  let omega = fModeSquare * at.eMu * at.eMu * exp(2 * at.h);
  return mat3x4f(
    vec4f(2.0 / 3, 1, at.matter.w / 2, 0),
    vec4f(2 * (at.E + at.P) * xi / 3, 0, at.matter.w * (1 - omega * xi / 2), -xi / 2),
    vec4f(tidalStart(2, centre, at, fall), 0, 0, 0),
  );
}

fn fModeSlope(y: FMode, at: Local) -> FMode {
  let x = at.x;
  let w = at.matter.w;
  let scale = at.eMu * at.eMu;
  let omega = fModeSquare * scale * exp(2 * at.h);
  let overF = at.overS * at.overS;
  let G = x * at.W * overF;
  let sum = at.E + at.P;
  let pulls = x * (2 * at.q + at.W);
  // Each is a pair, of the two solutions.
  let H1 = vec2f(y[0].x, y[1].x);
  let K = vec2f(y[0].y, y[1].y);
  let Y = vec2f(y[0].z, y[1].z);
  let V = vec2f(y[0].w, y[1].w);
  let H0 = (2 * x * scale * Y - x * (3 * at.W - omega * at.S * at.S) * H1 + (2 - omega * x - G * (pulls - 1)) * K) * (1 / (2 + pulls));
  // (ε + p) ξ/S
  let shift = (Y - w * (omega * V + H0 / 2)) * at.overW;
  let ofShift = omega + at.P + 3 * at.q + at.W + G * (at.P + at.q);
  let dH1 = (H0 + K - 4 * sum * V - x * (2 * at.q + at.P - at.E) * H1) * overF - 3 * H1;
  let dK = H0 + 3 * H1 - (3 - G) * K - 2 * scale * shift;
  let dY = w * (((1 - G) * H0 + (x * omega + 3) * H1 + (3 * G - 1) * K) / 2 - 6 * at.W * overF * V) - (2 + G) * Y - ofShift * shift;
  let dV = (2 * G - 4 + 2 * at.overS) * V + x * H1 - shift * (1 / max(at.matter.divisor, 1e-20));
  return mat3x4f(
    at.pace * vec4f(dH1.x, dK.x, dY.x, dV.x),
    at.pace * vec4f(dH1.y, dK.y, dY.y, dV.y),
    vec4f(at.overX * at.overW * tidalChange(2, y[2].x, at), 0, 0, 0),
  );
}

fn timesComplex(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// Regge and Wheeler's outgoing wave is e^{iωr*} u. With q = f r u′/u, this is d(q, ln |u|)/d ln r at z = ωr, where 2M/r = depth/z.
fn waveSlope(y: vec3f, z: f32, depth: f32) -> vec3f {
  let overF = z / (z - depth);
  let change = y.xy + vec2f(6 - 3 * depth / z, 0) - timesComplex(y.xy, y.xy + vec2f(0, 2 * z)) * overF;
  return vec3f(change, y.x * overF);
}

// L = Z*/Z of Zerilli's outgoing wave on the surface, in units of R. Its tiny imaginary part comes from the wave's flux, which is constant.
fn outgoingWave(C: f32, surface: f32) -> vec2f {
  let depth = 2 * C * surface;
  // u = Σ t_j, with t_j ∝ r^{−j} and 2iz (j + 1) t_{j+1} = (j² + j − 6) t_j − (2M/r)(j² − 4) t_{j−1}.
  var z = WAVE_ZONE;
  var terms = vec4f(0, 0, 1, 0);
  var sums = vec4f(1, 0, 0, 0);
  for (var j = 0.0; j < 9; j += 1) {
    let next = ((j * j + j - 6) * terms.zw - depth / z * (j * j - 4) * terms.xy) / (2 * z * (j + 1));
    terms = vec4f(terms.zw, next.y, -next.x);
    sums += vec4f(terms.zw, -(j + 1) * terms.zw);
  }
  let size = dot(sums.xy, sums.xy);
  var y = vec3f(timesComplex(sums.zw, sums.xy * vec2f(1, -1)) * (1 - depth / z) / size, log(size) / 2);
  // RK4, in steps that follow the wave's period and the potential's height. The errors of the last count most. The steps change
  // smoothly with ω, so that their error leaves no trace in the derivative.
  for (var steps = 0u; z > surface && steps < 200; steps++) {
    let longest = (z - depth) / ((z + 1.5 * surface) * (z + 3));
    let left = log(z / surface);
    let fall = min(longest, left);
    let shrink = exp(-fall / 2);
    let k1 = waveSlope(y, z, depth);
    let k2 = waveSlope(y - fall / 2 * k1, z * shrink, depth);
    let k3 = waveSlope(y - fall / 2 * k2, z * shrink, depth);
    z = select(z * shrink * shrink, surface, left <= longest);
    y -= fall / 6 * (k1 + 2 * (k2 + k3) + waveSlope(y - fall * k3, z, depth));
  }
  let own = vec2f(y.x, surface * exp(-2 * y.z));
  // Zerilli's function is A X + 12M X* of Regge and Wheeler's X (Chandrasekhar 1983), and its Z* is B X + A X*.
  let f = 1 - 2 * C;
  let bump = 36 * C * C * f / (2 + 3 * C);
  let A = 24 + bump;
  let B = bump * (2 * C - f * (1 + 2 / (2 + 3 * C))) + 12 * C * (6 * f * (1 - C) - surface * surface);
  let below = vec2f(A, 0) + 12 * C * own;
  return vec2f(dot(vec2f(B, 0) + A * own, below), own.y * (A * A - 12 * C * B)) / dot(below, below);
}

// Re(Z* − LZ), Z and Im L of the blend that has Y = 0 on the surface, for ω² in units of M/R³. The first is positive below the f-mode. The
// others are interpolated apart, since Z all but vanishes at a mode of a light envelope.
fn fModeMismatch(edge: Edge, square: f32) -> vec3f {
  let C = edge.C;
  fModeSquare = square * C / (edge.R * edge.R * edge.S * edge.S);
  let y = integrate(edge.centre).state.auxiliary.fMode;
  let metric = (y[0].xy * y[1].z - y[1].xy * y[0].z) * (edge.R * edge.R / C);
  let Z = (metric.y - (1 - 2 * C) * metric.x) * (2 + 3 * C) / (4 + C * (12 + 9 * C));
  let L = outgoingWave(C, sqrt(square * C));
  return vec3f(metric.y - (6 * (1 + C + C * C) / (2 + 3 * C) + L.x) * Z, Z, L.y);
}

// ω² in units of M/R³. (Mω)² Λ^{3/5} is nearly one function of Λ^{−1/5} for all neutron stars and quark stars; this is a fit to the reference's.
fn fModeOfTides(C: f32, z: f32) -> f32 {
  let root = pow(max(2 * loveNumber(2, C, z) / 3, 1e-9), -0.2);
  let u = min(C * root, 1);
  let fit = 1.377 + u * (1.933 + u * (1.4 + u * 0.773));
  return clamp(root * root * root / (fit * fit), 0.4, HIGHEST_FIRST_TRIAL);
}

fn fModeValue(first: FMode, edge: Edge) -> f32 {
  var square = fModeOfTides(edge.C, first[2].x);
  var spacing = F_MODE_SPACING;
  for (var round = 0u; round < MOST_F_MODE_ROUNDS && status == OK && edge.C < MOST_COMPACTNESS; round++) {
    // The parabola value + slope t + bend t², in steps t from the trial.
    var value = vec3f();
    var slope = vec3f();
    var bend = vec3f();
    for (var t = -1.0; t < 1.5; t += 1) {
      let miss = fModeMismatch(edge, square * (1 + spacing * t));
      value += (1 - t * t) * miss;
      slope += t / 2 * miss;
      bend += (1.5 * t * t - 1) * miss;
    }
    let falls = slope.x < 0;
    let step = -value.x / min(slope.x, -1e-20);
    let discriminant = 1 + 4 * clamp(step, -1e4, 1e4) * bend.x / min(slope.x, -1e-20);
    let t = 2 * step / (1 + sqrt(max(discriminant, 1e-9)));
    if (falls && discriminant > 0 && abs(t) < F_MODE_REACH) {
      if (spacing > CLOSE_SPACING && abs(bend.x) > -F_MODE_BEND * slope.x) {
        square *= 1 + spacing * t;
        spacing = CLOSE_SPACING;
        continue;
      }
      let omega = sqrt(square * (1 + spacing * t) * edge.C) / edge.R;
      let perStep = omega * spacing / (2 * (1 + spacing * t));
      let atRoot = value + t * (slope + t * bend);
      fModeDamping = abs((slope.x + 2 * t * bend.x) / atRoot.y) / (atRoot.z * perStep * KM_PER_SECOND);
      return omega * F_MODE_KILOHERTZ;
    }
    // The sum of 1/d² over the distances d to all the roots is (1 + discriminant)/(2 step²), which bounds the distance to the first from
    // below. Beyond the mismatch's first minimum, only a lower trial can lead to that root.
    let safe = step * inverseSqrt(clamp((1 + discriminant) / 2, 0.2, 1));
    square *= select(0.7, clamp(1 + spacing * safe, 0.7, 2.5), falls);
  }
  status = select(status, NO_F_MODE, status == OK);
  return 0;
}

fn fModeSecond() -> f32 {
  return fModeDamping;
}

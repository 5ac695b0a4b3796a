// Einstein's equations for a rigidly rotating star, in quasi-isotropic coordinates (Bonazzola, Gourgoulhon, Salgado and Marck 1993).
// Follows grid.wgsl.
//
//   ds² = −N²dt² + A²(dr² + r²dθ²) + B²ϖ²(dφ − ω dt)²        ϖ = r sin θ
//
// The fields are (ν, d, b, ζ) = (ln N, ω/Ω, NB − 1, ln NA). With β = ln NB, a = 4πA² and the fluid's speed U = (Ω − ω) Bϖ/N, each
// obeys a flat Laplacian in as many dimensions as its index says:
//
//   Δ₃ν = a [wΓ²(1 + U²) + 2p] + (Bϖ/N)² ∂ω·∂ω/2 − ∂ν·∂β
//   Δ₅ω = −4a wΓ²(Ω − ω) + ∂ω·∂(4ν − 3β)
//   Δ₄b = 4a p (1 + b)
//   Δ₂ζ = 2a (p + wΓ²U²) + 3(Bϖ/N)² ∂ω·∂ω/4 − ∂ν·∂ν
//
// The fluid's first integral is h = h_c + ν_c − ν + ln Γ.

// What turns the fields of slot 0 into a star.
struct Star {
  // The factor on those fields.
  scale: f32,
  // r_e² in km², Ω r_e, and h_c + ν_c.
  sizeSquared: f32,
  spin: f32,
  level: f32,
}

// Keeps Γ finite where an early guess has matter beyond the light cylinder.
const FASTEST_SQUARED: f32 = 0.9;

// This thread's share of the mass, J/Ω, the rest mass and the proper less the gravitational mass; and of ν₂ and b₀, where far away
// ν → −M/r + (b₀M/3 + ν₂P₂)/r³ and b → b₀/r².
var<private> integrals: vec4f;
var<private> farField: vec2f;

// Bϖ/N
fn armOf(u: vec3f, distance: f32) -> f32 {
  return distance * (1 + u.z) * exp(clamp(-2 * u.x, -20, 20));
}

fn speedSquared(star: Star, u: vec3f, arm: f32) -> f32 {
  let U = star.spin * (1 - u.y) * arm;
  return min(U * U, FASTEST_SQUARED);
}

fn sampleMatter(centralEnthalpy: f32, h: f32) -> vec4f {
  let cell = min(u32(f32(TABLE_CELLS) * sqrt(clamp(1 - h / centralEnthalpy, 0, 1))), TABLE_CELLS - 1);
  let c = starts[firstStart + FIRST_TABLE_CELL + cell];
  let x = h - tableKnot(centralEnthalpy, cell + 1);
  let matter = vec3f(c.x + x * (c.y + x * (c.z / 2 + x * c.w / 6)), c.y + x * (c.z + x * c.w / 2), c.z + x * c.w);
  return vec4f(h, select(vec3f(), matter, h > 0));
}

// The matter where each ray meets each node within r_e. Two threads share a node's rays.
fn sampleNodes(star: Star, centralEnthalpy: f32) {
  for (var task = thread; task < 2 * grid.x + 2; task += THREADS) {
    let node = task >> 1;
    var values: array<vec3f, MODES>;
    for (var m = 0u; m < MODES; m++) {
      values[m] = star.scale * work[fieldAt(0, m, 2 * node)].xyz;
    }
    for (var j = task & 1; j < grid.z; j += 2) {
      let ray = rays[j];
      var u = vec3f();
      // cos 2mθ, and that of the mode before.
      var cosines = vec2f(1, ray.x);
      for (var m = 0u; m < MODES; m++) {
        u += values[m] * cosines.x;
        cosines = vec2f(2 * ray.x * cosines.x - cosines.y, cosines.x);
      }
      let UU = speedSquared(star, u, armOf(u, placeIn(node, 0) * ray.z));
      work[matterOn(j, node)] = sampleMatter(centralEnthalpy, star.level - u.x - logOnePlus(-UU) / 2);
    }
  }
}

// The right-hand sides at one point of one ray. `along` and `across` are the gradients of (ν, d, b) in r and in θ. `volume` is the
// point's share of ∫ r² dr dΩ/4π, and `inner` and `outer` are the matter at the ends of its cell.
fn sources(star: Star, u: vec4f, along: vec3f, across: vec3f, distance: f32, volume: f32, inner: vec4f, outer: vec4f) -> vec4f {
  let NB = 1 + u.z;
  let dNu = vec2f(along.x, across.x);
  let dDrag = vec2f(along.y, across.y);
  let dBeta = vec2f(along.z, across.z) / NB;
  let arm = armOf(u.xyz, distance);
  let shear = star.spin * star.spin * arm * arm * dot(dDrag, dDrag);
  let ofFields = vec4f(shear / 2 - dot(dNu, dBeta), dot(dDrag, 4 * dNu - 3 * dBeta), 0, 0.75 * shear - dot(dNu, dNu));

  let UU = speedSquared(star, u.xyz, arm);
  let logLorentz = -logOnePlus(-UU) / 2;
  let h = star.level - u.x + logLorentz;
  let line = lineBetween(inner, outer);
  let step = outer.x - inner.x;
  let t = clamp((h - inner.x) / select(step, 1e-12, abs(step) < 1e-12), 0, 1);
  let a = star.sizeSquared * exp(clamp(2 * (u.w - u.x), -20, 20));
  let p = a * (inner.z + step * t * (line.x + line.y * (t - 1) / 2));
  let w = a * (line.x + line.y * (t - 0.5));
  let flow = w / (1 - UU);
  let lag = 1 - u.y;
  let ofMatter = vec4f(flow * (1 + UU) + 2 * p, -4 * flow * lag, 4 * p * NB, 2 * (p + flow * UU));

  //   J = ∫ wΓ²U Bϖ dV      M = ∫ [N (wΓ²(1 + U²) + 2p) + 2ω wΓ²U Bϖ] dV      M_b = ∫ w e^{−h} Γ dV      dV = A²B r² dr dΩ
  let turning = flow * lag * arm * arm;
  let ofDragging = 2 * star.spin * star.spin * u.y * turning;
  let binding = (w - p) * expLessOne(logLorentz - u.x) - 3 * p - 2 * flow * UU - ofDragging;
  integrals += volume * NB * vec4f(ofMatter.x + ofDragging, turning, w, binding);
  return ofFields + ofMatter;
}

// Takes the sources at both points of each cell, on every ray, and stores their modes.
fn takeSources(star: Star) {
  integrals = vec4f();
  farField = vec2f();
  for (var point = thread; point < 2 * grid.y; point += THREADS) {
    let cell = point >> 1;
    let t = select(0.21132487, 0.78867513, (point & 1) == 1);
    let r = radiusAt(placeIn(cell, t));
    let stretch = max(1, r * r);
    let dr = widthOf(cell) * stretch / 2;
    let weights = star.scale * cubicWeights(t, widthOf(cell));
    var values: array<vec4f, MODES>;
    var slopes: array<vec3f, MODES>;
    for (var m = 0u; m < MODES; m++) {
      let at = fieldAt(0, m, 2 * cell);
      let ends = mat4x4f(work[at], work[at + 1], work[at + 2], work[at + 3]);
      values[m] = ends * weights[0];
      slopes[m] = (ends * weights[1]).xyz;
    }

    // Without its initial value, wgpu would not clear this on each turn of the loop.
    var sums = array<vec4f, MODES>();
    for (var j = 0u; j < grid.z; j++) {
      let ray = rays[j];
      var u = vec4f();
      var along = vec3f();
      var across = vec3f();
      // cos 2mθ and sin 2mθ, and those of the mode before.
      var waves = vec4f(1, 0, ray.x, -ray.y);
      for (var m = 0u; m < MODES; m++) {
        u += values[m] * waves.x;
        along += slopes[m] * waves.x;
        across -= values[m].xyz * (f32(2 * m) * waves.y);
        waves = vec4f(2 * ray.x * waves.xy - waves.zw, waves.xy);
      }
      var inner = vec4f();
      var outer = vec4f();
      if (cell < grid.x) {
        inner = work[matterOn(j, cell)];
        outer = work[matterOn(j, cell + 1)];
      }
      let S = sources(star, u, along / stretch, across / r, r * ray.z, ray.w * r * r * dr, inner, outer);
      var cosines = vec2f(1, ray.x);
      for (var m = 0u; m < MODES; m++) {
        sums[m] += S * cosines.x;
        cosines = vec2f(2 * ray.x * cosines.x - cosines.y, cosines.x);
      }
    }

    // r⁴ would magnify the error of the cubics in the cell that reaches infinity. So that cell's share is extrapolated from the three before.
    let fromEnd = grid.y - cell;
    let share = select(select(select(select(1.0, 2, fromEnd == 4), -2, fromEnd == 3), 4, fromEnd == 2), 0, fromEnd == 1);
    for (var l = 0u; l < MODES; l++) {
      var mode = vec4f();
      for (var m = l; m < MODES; m++) {
        mode += toModes[l * MODES + m] * sums[m];
      }
      work[sourceAt(l, point)] = mode;
      farField -= dr * r * r * r * vec2f(select(0, share * r * mode.x / 5, l == 1), select(0, mode.z / 2, l == 0));
    }
  }
}

// The grid of a rotating star, the memory that its workgroup shares, and Poisson's equation. Follows matter.wgsl of this folder.
//
// Lengths are in the equator's coordinate radius r_e. Cells are even in s, which is r inside r_e and 2 − 1/r outside. The four fields
// travel as one vector. Each node holds their values and their slopes in s, as coefficients of cos 2mθ for m < MODES.
// Each cell has two points at which the sources are taken. Every loop up to MODES is unrolled by src/gpu/shaders.ts.
// src/stars/rapid-spin/kernel.ts sets MODES and MOST_NODES for each grid.

// Of a star's workgroup. A software adapter runs eight at a time, and each further eight would repeat what the first thread does alone.
override THREADS: u32;
const MOST_THREADS: u32 = 32;
const MOST_RAYS: u32 = 40;
// The fields that the sources are taken from lie in slot 0, and the latest sweeps' results in the slots after it.
const KEPT_SWEEPS: u32 = 4;

@group(0) @binding(0) var<storage, read> starts: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> work: array<vec4f>;
// For each cell, direction and mode: the share of a running sum that is kept, and the weights of the cell's two sources.
@group(0) @binding(2) var<storage, read> greenWeights: array<vec4f>;
// The cells inside r_e, all the cells, the rays, and the vectors of `work` that a star has.
@group(0) @binding(3) var<uniform> grid: vec4u;
// cos 2θ, sin 2θ, sin θ, and the ray's share of a mean over the sphere.
@group(0) @binding(5) var<uniform> rays: array<vec4f, MOST_RAYS>;
// From sums of cos 2mθ over the rays to the Gegenbauer modes of each field's Laplacian, and from those to cosines. Both are triangular.
@group(0) @binding(6) var<uniform> toModes: array<vec4f, MODES * MODES>;
@group(0) @binding(7) var<uniform> toCosines: array<vec4f, MODES * MODES>;

var<private> thread: u32;
var<private> firstStart: u32;
var<private> firstWork: u32;

// Of the latest result, for each node's values and then its slopes: the fields on the equator, and ν on the axis.
var<workgroup> equator: array<vec4f, 2 * MOST_NODES>;
var<workgroup> axis: array<f32, 2 * MOST_NODES>;

// Where things lie in `work`. An entry is a node's values, 2 · node, or its slopes, 2 · node + 1.
fn entries() -> u32 {
  return 2 * grid.y + 2;
}

fn fieldAt(slot: u32, m: u32, entry: u32) -> u32 {
  return firstWork + (slot * MODES + m) * entries() + entry;
}

fn sourceAt(l: u32, point: u32) -> u32 {
  return fieldAt(KEPT_SWEEPS + 1, l, point);
}

fn sumAt(l: u32, node: u32, isFromWithout: u32) -> u32 {
  return fieldAt(KEPT_SWEEPS + 2, l, 2 * node + isFromWithout);
}

fn matterOn(ray: u32, node: u32) -> u32 {
  return fieldAt(KEPT_SWEEPS + 3, 0, ray * (grid.x + 1) + node);
}

fn widthOf(cell: u32) -> f32 {
  return 1 / f32(select(grid.y - grid.x, grid.x, cell < grid.x));
}

// The s at a share t of a cell.
fn placeIn(cell: u32, t: f32) -> f32 {
  return select(1 + (f32(cell) - f32(grid.x) + t) * widthOf(cell), (f32(cell) + t) * widthOf(cell), cell < grid.x);
}

fn radiusAt(s: f32) -> f32 {
  return select(1 / max(2 - s, 1e-6), s, s <= 1);
}

// Hermite's cubic: the weights of a cell's inner value and slope and its outer value and slope, for the value and for the slope at t.
fn cubicWeights(t: f32, width: f32) -> mat2x4f {
  let u = 1 - t;
  return mat2x4f(
    vec4f(u * u * (1 + 2 * t), t * u * u * width, t * t * (1 + 2 * u), -t * t * u * width),
    vec4f(-6 * t * u / width, u * (1 - 3 * t), 6 * t * u / width, t * (1 - 3 * u)));
}

// The builtins have an absolute error near 0, which a light star's weak fields would feel.
fn logOnePlus(x: f32) -> f32 {
  let z = x / (2 + x);
  let zz = z * z;
  return select(log(max(1 + x, 1e-6)), 2 * z * (1 + zz * (0.33333333 + zz * (0.2 + zz * 0.14285714))), abs(x) < 0.25);
}

fn expLessOne(x: f32) -> f32 {
  let series = x * (1 + x * (0.5 + x * (0.16666667 + x * (0.041666667 + x * (0.0083333333 + x * 0.0013888889)))));
  return select(exp(min(x, 20)) - 1, series, abs(x) < 0.25);
}

// For a mode of order l of Δ_d u = S, two running sums over the cells:
//
//   I = ∫₀^r S (r′/r)^{l+d−2} r′dr′ / (2l + d − 2)        O = ∫_r^∞ S (r/r′)^l r′dr′ / (2l + d − 2)
fn sumSources() {
  for (var task = thread; task < 2 * MODES; task += THREADS) {
    let l = task >> 1;
    let isFromWithout = task & 1;
    var sum = vec4f();
    work[sumAt(l, isFromWithout * grid.y, isFromWithout)] = sum;
    for (var i = 0u; i < grid.y; i++) {
      let cell = select(i, grid.y - 1 - i, isFromWithout == 1);
      let weights = 3 * (cell * 2 * MODES + task);
      sum = sum * greenWeights[weights] + work[sourceAt(l, 2 * cell)] * greenWeights[weights + 1] + work[sourceAt(l, 2 * cell + 1)] * greenWeights[weights + 2];
      work[sumAt(l, cell + 1 - isFromWithout, isFromWithout)] = sum;
    }
  }
}

// u = −(I + O) and r u_r = (l + d − 2) I − l O. In a plane, mode 0 has a logarithm for its Green's function, so ζ takes that mode from
// ζ = ln(1 + b) on the axis.
fn solvePoisson(slot: u32) {
  for (var entry = thread; entry < entries(); entry += THREADS) {
    let node = entry >> 1;
    let isSlope = (entry & 1) == 1;
    let r = radiusAt(placeIn(node, 0));
    // At infinity, the weights leave only r I of ν's mode 0.
    let ofValue = select(-1.0, 0, isSlope || node == grid.y);
    let ofSlope = select(0, select(max(r, 1 / max(r, 1e-6)), 1, node == grid.y), isSlope && node > 0);
    var modes: array<vec4f, MODES>;
    var onAxis = vec4f();
    var bOnAxis = 0.0;
    for (var l = 0u; l < MODES; l++) {
      let within = work[sumAt(l, node, 0)];
      let without = work[sumAt(l, node, 1)];
      modes[l] = within * (ofValue + ofSlope * (f32(2 * l) + vec4f(1, 3, 2, 0))) + without * (ofValue - ofSlope * f32(2 * l));
      onAxis += modes[l];
      bOnAxis -= within.z + without.z;
    }
    modes[0].w = select(logOnePlus(onAxis.z), onAxis.z / (1 + bOnAxis), isSlope) - onAxis.w;

    var onEquator = vec4f();
    for (var m = 0u; m < MODES; m++) {
      var coefficient = vec4f();
      for (var l = m; l < MODES; l++) {
        coefficient += toCosines[m * MODES + l] * modes[l];
      }
      work[fieldAt(slot, m, entry)] = coefficient;
      onEquator += select(coefficient, -coefficient, (m & 1) == 1);
    }
    equator[entry] = onEquator;
    axis[entry] = onAxis.x;
  }
}

// ν on the axis within r_e, and its slope.
fn nuOnAxis(s: f32) -> vec2f {
  let cell = min(u32(max(s, 0) * f32(grid.x)), grid.x - 1);
  let ends = vec4f(axis[2 * cell], axis[2 * cell + 1], axis[2 * cell + 2], axis[2 * cell + 3]);
  return ends * cubicWeights(s * f32(grid.x) - f32(cell), widthOf(0));
}

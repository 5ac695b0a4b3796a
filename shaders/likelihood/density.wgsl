// An observation's density, and its integral along lines: the twin of src/compute/likelihood/density/density.ts and of `LogSum`.
// A density in two dimensions has a third of no extent. Follows cells.wgsl.

// Inside, each variable is counted from its mean, in standard deviations.
struct Density {
  means: vec3f,
  // The start's largest logarithm.
  peak: f32,
  overDeviations: vec3f,
  // Along a line, in standard deviations.
  longestStep: f32,
  // The lattice of corrections.
  low: vec3f,
  firstValue: u32,
  cellsPerUnit: vec3f,
  cells: vec3u,
  // Where there is no edge, these are far away.
  lowEdge: vec3f,
  highEdge: vec3f,
  // The Gaussian that it starts from, and the samples' own precision.
  startSlope: vec3f,
  startPrecision: mat3x3f,
  samplesPrecision: mat3x3f,
}

// The corrections of all densities, four to a texel.
@group(0) @binding(0) var corrections: texture_2d<f32>;

var<private> density: Density;

fn correctionAt(index: u32) -> f32 {
  return textureLoad(corrections, texelOf(index / 4), 0)[index % 4];
}

// Linear along the first two axes.
fn correctionInPlane(first: u32, strides: vec2u, shares: vec2f) -> f32 {
  let near = mix(correctionAt(first), correctionAt(first + strides.y), shares.y);
  let far = mix(correctionAt(first + strides.x), correctionAt(first + strides.x + strides.y), shares.y);
  return mix(near, far, shares.x);
}

fn correction(x: vec3f) -> f32 {
  let last = vec3f(density.cells - 1);
  let place = clamp((x - density.low) * density.cellsPerUnit - 0.5, vec3f(), last);
  let cell = min(floor(place), max(last - 1, vec3f()));
  let shares = place - cell;
  let strides = vec2u(density.cells.y * density.cells.z, density.cells.z);
  let first = density.firstValue + dot(vec3u(cell), vec3u(strides, 1));
  let near = correctionInPlane(first, strides, shares.xy);
  if (density.cells.z == 1) {
    return near;
  }
  return mix(near, correctionInPlane(first + 1, strides, shares.xy), shares.z);
}

fn logDensity(point: vec3f) -> f32 {
  let x = clamp(point, density.lowEdge, density.highEdge);
  let beyond = 1 + abs(point - x) / EDGE_SCALE;
  let fall = density.peak - dot(x, density.startSlope - 0.5 * (density.startPrecision * x));
  let logStart = select(TAIL * TAIL / 2 - TAIL * sqrt(2 * max(fall, 1)), -fall, 2 * fall < TAIL * TAIL);
  return logStart + correction(x) - EDGE_FALL * log(beyond.x * beyond.y * beyond.z);
}

// The sum so far is `scaledSum` times the exponential of `largestTerm`.
var<private> largestTerm: f32 = -1e30;
var<private> scaledSum: f32 = 0;

fn addTerm(logTerm: f32) {
  let ratio = exp(-min(abs(logTerm - largestTerm), 80));
  scaledSum = select(scaledSum * ratio + 1, scaledSum + ratio, logTerm <= largestTerm);
  largestTerm = max(largestTerm, logTerm);
}

// Adds the mean of the density along a straight line, times a weight. The w of each end is the logarithm of a factor there.
fn addLine(start: vec4f, end: vec4f, logWeight: f32) {
  let origin = (start.xyz - density.means) * density.overDeviations;
  let way = (end.xyz - start.xyz) * density.overDeviations;
  let weighted = density.samplesPrecision * way;
  let square = max(dot(way, weighted), 1e-20);
  let distance = sqrt(square);
  let counted = min(1, 2 * NEAR_LINE / distance);
  let first = clamp(-dot(origin, weighted) / square - counted / 2, 0, 1 - counted);
  let steps = max(1, ceil(counted * distance / density.longestStep));
  let logEach = logWeight + log(counted / steps);
  for (var step = 0.5; step < steps; step += 1) {
    let share = first + counted * step / steps;
    addTerm(logEach + logDensity(origin + share * way) + mix(start.w, end.w, share));
  }
}

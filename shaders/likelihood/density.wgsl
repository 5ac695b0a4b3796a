// An observation's density, and its integral along lines: the device's form of src/compute/likelihood/density/density.ts and of `LogSum`.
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

// The density of the observation, and for a binary of wide chirp mass, that of the chirp mass's remainder.
var<private> density: Density;
var<private> remainder: Density;
var<private> hasRemainder: bool;

// Whether any of the observations has a remainder.
override WIDE_CHIRP: bool;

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

// Without its correction.
fn logStart(whose: Density, point: vec3f, x: vec3f) -> f32 {
  let beyond = 1 + abs(point - x) / EDGE_SCALE;
  let fall = whose.peak - dot(x, whose.startSlope - 0.5 * (whose.startPrecision * x));
  return select(TAIL * TAIL / 2 - TAIL * sqrt(2 * max(fall, 1)), -fall, 2 * fall < TAIL * TAIL) - EDGE_FALL * log(beyond.x * beyond.y * beyond.z);
}

fn logDensity(point: vec3f) -> f32 {
  let x = clamp(point, density.lowEdge, density.highEdge);
  return logStart(density, point, x) + correction(x);
}

fn logRemainder(value: f32) -> f32 {
  let point = vec3f((value - remainder.means.x) * remainder.overDeviations.x, 0, 0);
  let x = clamp(point, remainder.lowEdge, remainder.highEdge);
  let last = f32(remainder.cells.x - 1);
  let place = clamp((x.x - remainder.low.x) * remainder.cellsPerUnit.x - 0.5, 0, last);
  let cell = min(floor(place), last - 1);
  let first = remainder.firstValue + u32(cell);
  return logStart(remainder, point, x) + mix(correctionAt(first), correctionAt(first + 1), place - cell);
}

// The sum so far is `scaledSum` times the exponential of `largestTerm`.
var<private> largestTerm: f32 = -1e30;
var<private> scaledSum: f32 = 0;

fn addTerm(logTerm: f32) {
  let ratio = exp(-min(abs(logTerm - largestTerm), 80));
  scaledSum = select(scaledSum * ratio + 1, scaledSum + ratio, logTerm <= largestTerm);
  largestTerm = max(largestTerm, logTerm);
}

// One end of a line: the density's variables, the logarithm of a factor there, and the chirp mass's remainder.
struct LineEnd {
  point: vec3f,
  logFactor: f32,
  remainder: f32,
}

// Adds the mean of the density along a straight line, times a weight.
fn addLine(start: LineEnd, end: LineEnd, logWeight: f32) {
  let origin = (start.point - density.means) * density.overDeviations;
  let way = (end.point - start.point) * density.overDeviations;
  let weighted = density.samplesPrecision * way;
  let square = max(dot(way, weighted), 1e-20);
  let distance = sqrt(square);
  let nearestShare = -dot(origin, weighted) / square;
  let nearest = origin + clamp(nearestShare, 0, 1) * way;
  let isFar = dot(nearest, density.samplesPrecision * nearest) > FAR_LINE * FAR_LINE;
  let counted = min(1, 2 * NEAR_LINE / distance);
  let first = clamp(nearestShare - counted / 2, 0, 1 - counted);
  let steps = select(max(1, ceil(counted * distance / density.longestStep)), 1, isFar);
  let logEach = logWeight + log(counted / steps);
  for (var step = 0.5; step < steps; step += 1) {
    let share = first + counted * step / steps;
    var logTerm = logEach + logDensity(origin + share * way) + mix(start.logFactor, end.logFactor, share);
    if (WIDE_CHIRP && hasRemainder) {
      logTerm += logRemainder(mix(start.remainder, end.remainder, share));
    }
    addTerm(logTerm);
  }
}

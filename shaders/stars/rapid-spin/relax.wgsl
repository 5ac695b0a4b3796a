// One rotating star a workgroup. From the static star, it solves the equations again and again with the latest fields as their sources.
// Follows equations.wgsl.

// How the spin is given: by Ω in km⁻¹, by the axis ratio, or by the equator's speed over that of an orbit there.
const BY_FREQUENCY: f32 = 0;
const BY_AXIS_RATIO: f32 = 1;
const MOST_SWEEPS: u32 = 60;

// That way, its value, the change within a sweep at which the star has converged, and the number of orbits that are wanted.
@group(0) @binding(8) var<uniform> goal: vec4f;
// One column after another, as src/stars/rapid-spin/kernel.ts reads them.
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

// The few numbers of a star's fields that decide its spin and show its convergence. The columns of `fields` are: the fields on the equator
// at r_e; their slopes; ν on the axis, at the centre, at the wanted pole and at two radii between; and ν and d at two radii each on the equator.
struct Outline {
  fields: mat4x4f,
  logSize: f32,
}

// Only the first thread uses these, and so spares every thread's registers.
var<workgroup> outline: Outline;
var<workgroup> sweepOutlines: array<Outline, KEPT_SWEEPS>;
var<workgroup> sweepScales: array<f32, KEPT_SWEEPS>;
var<workgroup> sweepChanges: array<mat3x4f, KEPT_SWEEPS>;
// About the speed that is wanted of the equator, over that of an orbit there. Above 1, the star sheds mass.
var<workgroup> keplerFraction: f32;
// What it tells the others: the next star, the weight of each kept sweep in its fields, and 1 once the star has converged.
var<workgroup> nextStar: Star;
var<workgroup> sweepWeights: vec4f;
var<workgroup> hasConverged: u32;
var<workgroup> threadSums: array<mat2x4f, MOST_THREADS>;

// The static star's fields, where `radius` is its isotropic one. Frames are dragged by about 1 − N of the spin.
fn staticFields(header: vec4f, radius: f32, r: f32) -> vec4f {
  let steps = firstStart + FIRST_STATIC_STEP;
  let last = steps + u32(max(header.y, 1)) - 1;
  let x = starts[last].x * r * r / (radius * radius);
  var i = steps;
  while (i + 1 < last && starts[i + 1].x < x) {
    i++;
  }
  let step = mix(starts[i], starts[i + 1], min(1, (x - starts[i].x) / max(starts[i + 1].x - starts[i].x, 1e-30)));
  let half = header.z / (2 * max(r, radius));
  let nu = logOnePlus(-2 * half / (1 + half)) - select(0, step.w, r < radius);
  let zeta = nu + 2 * logOnePlus(half) + select(0, logOnePlus(step.y / starts[last].y - 1), r < radius);
  return vec4f(nu, -expLessOne(nu) * min(1, radius * radius / max(r * r, 1e-30)), expLessOne(zeta), zeta);
}

// Makes the static star the first result, with its surface where the spin will roughly put the pole. Gives ln r_e².
fn startStatic(header: vec4f) -> f32 {
  let C = header.z / header.w;
  let radius = header.w * (1 - C + sqrt(max(1 - 2 * C, 0))) / 2;
  let ofOrbit = goal.y * header.w / 0.66;
  let fraction = select(goal.y, min(1, ofOrbit * ofOrbit / C), goal.x == BY_FREQUENCY);
  let size = radius / select(1 - 0.3 * fraction * sqrt(fraction), max(0.7, 0.3 + 0.7 * goal.y), goal.x == BY_AXIS_RATIO);
  for (var entry = thread; entry < entries(); entry += THREADS) {
    let s = placeIn(entry >> 1, 0);
    let ends = vec2f(s - 0.01, min(2, s + 0.01));
    let low = staticFields(header, radius, size * radiusAt(abs(ends.x)));
    let high = staticFields(header, radius, size * radiusAt(ends.y));
    let u = select(mix(low, high, 0.01 / (ends.y - ends.x)), (high - low) / (ends.y - ends.x), (entry & 1) == 1);
    for (var m = 0u; m < MODES; m++) {
      work[fieldAt(1, m, entry)] = select(vec4f(), u, m == 0);
    }
    equator[entry] = u;
    axis[entry] = u.x;
  }
  return 2 * log(size);
}

fn latestOutline(logSize: f32) -> Outline {
  let third = 2 * u32(0.35 * f32(grid.x));
  let pole = nuOnAxis(select(1, goal.y, goal.x == BY_AXIS_RATIO)).x;
  let onEquator = vec4f(equator[third].x, equator[2 * third].x, equator[0].y, equator[2 * third].y);
  return Outline(mat4x4f(equator[2 * grid.x], equator[2 * grid.x + 1], vec4f(axis[0], pole, axis[third], axis[2 * third]), onEquator), logSize);
}

// Scales the fields and r_e² so that h = 0 on the equator at r = 1, and finds Ω. No outer search is then needed.
//
// An orbit's speed V obeys cV² − gV = ν_r, with c = 1 + β_r − ν_r and g = ω_r B/N. The equator's speed is held to that, which removes a
// false star beyond the cusp, and leaves the Kepler star where more spin was asked for.
fn imposeSpin(given: Outline, centralEnthalpy: f32) -> Star {
  let u = given.fields[0].xyz;
  let slope = given.fields[1].xyz;
  let c = 1 + slope.z / (1 + u.z) - slope.x;
  let gPerSpeed = slope.y / (1 - u.y);
  let ofFraction = goal.y * goal.y * slope.x / (c - goal.y * gPerSpeed);
  let byFrequency = goal.y * exp(given.logSize / 2) * (1 - u.y) * armOf(u, 1);
  let ofAxisRatio = max(0, -expLessOne(2 * (given.fields[2].y - u.x)));
  let wanted = select(select(ofFraction, ofAxisRatio, goal.x == BY_AXIS_RATIO), byFrequency * byFrequency, goal.x == BY_FREQUENCY);
  let most = clamp(slope.x / (c - gPerSpeed), 0, FASTEST_SQUARED);
  keplerFraction = sqrt(max(wanted, 0) / max(most, 1e-30));
  let logLorentz = -logOnePlus(-clamp(wanted, 0, most)) / 2;
  let scale = clamp(centralEnthalpy / max(u.x - given.fields[2].x - logLorentz, 1e-20), 0.1, 10);
  let spin = sqrt(-expLessOne(-2 * scale * logLorentz)) / ((1 - scale * u.y) * armOf(scale * u, 1));
  return Star(scale, scale * exp(given.logSize), spin, centralEnthalpy + scale * given.fields[2].x);
}

fn scaled(given: Outline, scale: f32) -> Outline {
  return Outline(scale * given.fields, given.logSize + logOnePlus(scale - 1));
}

fn unitVector(index: u32) -> vec4f {
  return vec4f(vec4u(index) == vec4u(0, 1, 2, 3));
}

fn overlap(a: mat4x4f, b: mat4x4f) -> f32 {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}

// A kept sweep's change, and beside it that sweep's weight.
fn changeWithWeight(kept: u32) -> mat4x4f {
  let change = sweepChanges[kept];
  return mat4x4f(change[0], change[1], change[2], unitVector(kept));
}

// Anderson's mixing: the weights of the kept sweeps with which their changes cancel best, by Gram and Schmidt's method.
fn mixingWeights(sweep: u32) -> vec4f {
  let latest = changeWithWeight(sweep % KEPT_SWEEPS);
  var best = latest;
  var newer = mat4x4f();
  var older = mat4x4f();
  for (var age = 1u; age < min(sweep, KEPT_SWEEPS); age++) {
    var step = latest - changeWithWeight((sweep - age) % KEPT_SWEEPS);
    let damping = 1e-5 * overlap(step, step) + 1e-30;
    step -= overlap(step, older) * older;
    step -= overlap(step, newer) * newer;
    older = newer;
    newer = inverseSqrt(overlap(step, step) + damping) * step;
    best -= overlap(best, newer) * newer;
  }
  return best[3];
}

// Takes in the result of a sweep, and chooses the next star. Result 0 is the static star.
fn chooseNext(sweep: u32, centralEnthalpy: f32) {
  let kept = sweep % KEPT_SWEEPS;
  let raw = latestOutline(outline.logSize);
  sweepScales[kept] = imposeSpin(raw, centralEnthalpy).scale;
  let result = scaled(raw, sweepScales[kept]);
  sweepOutlines[kept] = result;
  let moved = result.fields - outline.fields;
  let overDepth = 1 / centralEnthalpy;
  let change = mat3x4f(
    vec4f((result.logSize - outline.logSize) / 2, moved[0].y, overDepth * vec2f(moved[0].x, moved[1].x)),
    overDepth * moved[2],
    vec4f(overDepth * moved[3].xy, moved[3].zw));
  sweepChanges[kept] = change;
  let largest = max(max(abs(change[0]), abs(change[1])), abs(change[2]));
  hasConverged = u32(all(largest < vec4f(goal.z)));

  let weights = mixingWeights(sweep);
  var mixed = Outline(mat4x4f(), result.logSize);
  for (var i = 0u; i < min(sweep + 1, KEPT_SWEEPS); i++) {
    let weight = dot(weights, unitVector(i));
    mixed = Outline(mixed.fields + weight * sweepOutlines[i].fields, mixed.logSize + weight * (sweepOutlines[i].logSize - result.logSize));
  }
  sweepWeights = weights * vec4f(sweepScales[0], sweepScales[1], sweepScales[2], sweepScales[3]);
  // The integrals are those of the last star, so that one stays.
  if (hasConverged == 0) {
    nextStar = imposeSpin(mixed, centralEnthalpy);
    outline = scaled(mixed, nextStar.scale);
  }
}

fn mixFields(sweep: u32) {
  let weights = sweepWeights;
  let count = min(sweep + 1, KEPT_SWEEPS);
  for (var at = thread; at < MODES * entries(); at += THREADS) {
    var sum = vec4f();
    for (var kept = 0u; kept < count; kept++) {
      sum += dot(weights, unitVector(kept)) * work[fieldAt(1 + kept, 0, at)];
    }
    work[fieldAt(0, 0, at)] = sum;
  }
}

// The radius on the axis at which h = 0, by Newton's method.
fn axisRatio(centralEnthalpy: f32) -> f32 {
  var pole = 0.7;
  for (var turn = 0; turn < 8; turn++) {
    let nu = nuOnAxis(pole);
    pole = clamp(pole + (centralEnthalpy + axis[0] - nu.x) / max(nu.y, 1e-20), pole / 2, 1);
  }
  return pole;
}

// Lengths are in r_e. After the star's numbers come the radius and the angular momentum of the prograde orbit on each outer node.
fn report(header: vec4f, star: u32, stars: u32) {
  let orbits = u32(goal.w);
  for (var orbit = thread; orbit < orbits; orbit += THREADS) {
    let r = radiusAt(placeIn(grid.x + orbit, 0));
    let u = equator[2 * (grid.x + orbit)].xyz;
    // r d/dr
    let slope = equator[2 * (grid.x + orbit) + 1].xyz / r;
    let c = 1 + slope.z / (1 + u.z) - slope.x;
    let g = nextStar.spin * slope.y * armOf(u, r);
    let V = (g + sqrt(max(0, g * g + 4 * c * slope.x))) / (2 * c);
    let radius = r * (1 + u.z) * exp(-u.x);
    results[(STAR_COLUMNS + orbit) * stars + star] = radius;
    results[(STAR_COLUMNS + orbits + orbit) * stars + star] = select(0, radius * V / sqrt(max(1 - V * V, 1e-20)), abs(V) < 1);
  }
  if (thread == 0) {
    var sums = mat2x4f();
    for (var i = 0u; i < THREADS; i++) {
      sums += threadSums[i];
    }
    let edge = outline.fields[0];
    var values = array(
      sqrt(nextStar.sizeSquared), (1 + edge.z) * exp(-edge.x), outline.fields[2].x, nextStar.spin, axisRatio(header.x), keplerFraction,
      sums[0].x, sums[0].y, sums[0].z * exp(-nextStar.level), sums[0].w, sums[1].x, sums[1].y);
    for (var column = 0u; column < STAR_COLUMNS; column++) {
      results[column * stars + star] = values[column];
    }
    // llvmpipe silently ends every loop once an invocation has made 65,535 turns of any.
    var turns = 0u;
    for (var left = grid.y; left > 0; left >>= 1) {
      turns++;
    }
    let status = select(select(STEP_LIMIT, OK, hasConverged == 1 && turns > 2), NO_SURFACE, header.y == 0);
    results[(STAR_COLUMNS + 2 * orbits) * stars + star] = f32(status + 1);
  }
}

@compute @workgroup_size(THREADS)
fn rotatingStars(@builtin(local_invocation_index) index: u32, @builtin(workgroup_id) id: vec3u, @builtin(num_workgroups) count: vec3u) {
  thread = index;
  firstStart = id.x * START_LENGTH;
  firstWork = id.x * grid.w;
  let header = starts[firstStart];
  let logSize = startStatic(header);
  if (thread == 0) {
    outline.logSize = logSize;
  }
  for (var sweep = 0u; sweep <= MOST_SWEEPS; sweep++) {
    storageBarrier();
    workgroupBarrier();
    if (thread == 0) {
      chooseNext(sweep, header.x);
    }
    if (workgroupUniformLoad(&hasConverged) == 1) {
      break;
    }
    let star = nextStar;
    mixFields(sweep);
    storageBarrier();
    sampleNodes(star, header.x);
    storageBarrier();
    takeSources(star);
    storageBarrier();
    sumSources();
    storageBarrier();
    solvePoisson(1 + (sweep + 1) % KEPT_SWEEPS);
  }
  threadSums[thread] = mat2x4f(integrals, vec4f(farField, 0, 0));
  workgroupBarrier();
  report(header, id.x, count.x);
}

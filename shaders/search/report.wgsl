// Plans the stars that a draw reports, and writes its row, as in src/physics/search/summary.ts. Follows draw.wgsl.
//
// First come the ends of its branches; then the star of each mass, by the secant method, and those along its curve. Each
// is solved at a step and at twice that, and the step is halved until the two agree.

override COLUMNS: u32;

// A star that is being solved.
struct PendingStar {
  enthalpy: f32,
  // 0 once it is found.
  step: f32,
  queueSlot: u32,
  // For a mass: its branch in h, dM/dh, the star before, and how much an error in M is magnified in R at that mass.
  low: f32,
  high: f32,
  slope: f32,
  lastEnthalpy: f32,
  lastMass: f32,
  leverage: f32,
}

// For each draw, MOST_ENDS and then one for each mass and each point of the curve and the track.
@group(0) @binding(7) var<storage, read_write> pendingStars: array<PendingStar>;
@group(0) @binding(8) var<storage, read_write> rows: array<f32>;

var<private> firstPending: u32;
var<private> row: u32;
// Whether a star is still to be found, and whether one cannot be.
var<private> waiting: bool;
var<private> needsHost: bool;

fn allowedError(column: u32, mass: f32) -> f32 {
  return settings.tolerances[column].x * select(LIGHT_TOLERANCE, 1, mass >= LIGHT_MASS);
}

// The largest difference between the two solutions of one star, as a share of what is allowed.
fn disagreement(slot: u32) -> f32 {
  let mass = solvedValue(slot, MASS);
  var worst = 0.0;
  for (var column = 0u; column < COLUMNS; column++) {
    let both = vec2f(solvedValue(slot, COLUMNS + column), solvedValue(slot, column));
    let squares = both * abs(both);
    let scale = settings.tolerances[column].y;
    let ofSquares = abs(squares.x - squares.y) / max(1, abs(squares.y) / select(1, scale, scale > 0));
    worst = max(worst, select(differ(both.x, both.y), ofSquares, scale > 0) / allowedError(column, mass));
  }
  needsHost = needsHost || !(mass > 0 && solvedValue(slot, COLUMNS + MASS) > 0);
  return worst;
}

fn enqueuePending(pending: u32, slot: u32, enthalpy: f32, step: f32) {
  enqueue(slot, enthalpy, step);
  pendingStars[pending].enthalpy = enthalpy;
  pendingStars[pending].step = step;
  pendingStars[pending].queueSlot = slot;
  waiting = true;
  needsHost = needsHost || step < SHORTEST_STEP;
}

// Whether a star of given central log-enthalpy was waited for and is now found. If not found, it is asked for again.
fn settles(pending: u32) -> bool {
  let step = pendingStars[pending].step;
  if (step == 0) {
    return false;
  }
  if (disagreement(pendingStars[pending].queueSlot) < SETTLED) {
    pendingStars[pending].step = 0;
    return true;
  }
  enqueuePending(pending, reserve(1), pendingStars[pending].enthalpy, step / 2);
  return false;
}

fn copyStar(slot: u32, place: u32) {
  for (var column = 0u; column < COLUMNS; column++) {
    rows[row + ROW_STARS + place * COLUMNS + column] = solvedValue(slot, column);
  }
}

fn pointCount() -> u32 {
  return settings.curvePoints + settings.trackPoints;
}

fn writePoint(point: u32, slot: u32, branch: u32) {
  let at = row + ROW_STARS + (1 + settings.massCount) * COLUMNS + CURVE_WORDS * point;
  rows[at] = solvedValue(slot, MASS);
  rows[at + 1] = solvedValue(slot, RADIUS);
  rows[at + 2] = solvedValue(slot, min(LAMBDA, COLUMNS - 1));
  rows[at + 3] = f32(branch);
}

fn endSample(end: u32) -> Sample {
  return sampleAt(draws[drawIndex].ends[end].sample);
}

fn beginEnds() {
  for (var end = 0u; end < draws[drawIndex].endCount; end++) {
    pendingStars[firstPending + end].step = 0;
    if (draws[drawIndex].ends[end].wanted == 1) {
      enqueuePending(firstPending + end, reserve(1), draws[drawIndex].ends[end].enthalpy, settings.step / 2);
    }
  }
}

// Each end that is found becomes its branch's first or last sample.
fn solveEnds() {
  for (var end = 0u; end < draws[drawIndex].endCount; end++) {
    let slot = pendingStars[firstPending + end].queueSlot;
    if (!settles(firstPending + end)) {
      continue;
    }
    let star = Sample(draws[drawIndex].ends[end].enthalpy, solvedValue(slot, MASS), solvedValue(slot, RADIUS));
    let inward = select(1, -1, end % 2 == 1);
    let other = i32(draws[drawIndex].ends[end ^ 1].sample);
    var index = i32(draws[drawIndex].ends[end].sample);
    while (index != other && f32(inward) * (sampleAt(u32(index + inward)).enthalpy - star.enthalpy) <= 0) {
      index += inward;
    }
    needsHost = needsHost || index == other;
    samples[drawIndex * MOST_SAMPLES + u32(index)] = star;
    draws[drawIndex].ends[end].sample = u32(index);
    if (settings.trackPoints > 0) {
      writePoint(pointCount() + end, slot, 1 + end / 2);
    }
    if (end % 2 == 1 && star.mass > rows[row + ROW_STARS + MASS]) {
      rows[row + ROW_ENTHALPY] = star.enthalpy;
      copyStar(slot, 0);
    }
  }
}

// The first sample of a branch, after its lightest, that has at least this mass; or else its last.
fn sampleAbove(light: u32, mass: f32) -> u32 {
  let last = draws[drawIndex].ends[light + 1].sample;
  var above = draws[drawIndex].ends[light].sample + 1;
  while (above < last && samples[drawIndex * MOST_SAMPLES + above].mass < mass) {
    above++;
  }
  return above;
}

// (M, R) and their derivatives in h, from the cubic through four samples in Newton's form.
fn alongCubic(first: u32, h: f32) -> vec4f {
  var x: array<f32, 4>;
  var y: array<vec2f, 4>;
  for (var i = 0u; i < 4; i++) {
    let sample = sampleAt(first + i);
    x[i] = sample.enthalpy;
    y[i] = vec2f(sample.mass, sample.radius);
  }
  let slopes = array((y[1] - y[0]) / (x[1] - x[0]), (y[2] - y[1]) / (x[2] - x[1]), (y[3] - y[2]) / (x[3] - x[2]));
  let second = (slopes[1] - slopes[0]) / (x[2] - x[0]);
  let third = ((slopes[2] - slopes[1]) / (x[3] - x[1]) - second) / (x[3] - x[0]);
  let inner = second + (h - x[2]) * third;
  let middle = slopes[0] + (h - x[1]) * inner;
  return vec4f(y[0] + (h - x[0]) * middle, middle + (h - x[0]) * (inner + (h - x[1]) * third));
}

// The first guess at a mass on the branch whose light end is `light`.
fn beginMass(pending: u32, light: u32, mass: f32) {
  let first = draws[drawIndex].ends[light].sample;
  let last = draws[drawIndex].ends[light + 1].sample;
  let above = sampleAbove(light, mass);
  let a = sampleAt(above - 1);
  let b = sampleAt(above);
  needsHost = needsHost || !(b.mass > a.mass);
  var slope = (b.mass - a.mass) / (b.enthalpy - a.enthalpy);
  var guess = clamp(a.enthalpy + (mass - a.mass) / slope, a.enthalpy, b.enthalpy);
  var steepness = abs(log(b.radius / a.radius)) * mass / (b.mass - a.mass);
  // Where the curve is smooth, a cubic saves a round.
  for (var round = 0; round < 2 && last >= first + 3; round++) {
    let at = alongCubic(clamp(above, first + 2, last - 1) - 2, guess);
    if (at.z > slope / 2 && at.z < 2 * slope) {
      slope = at.z;
      guess = clamp(guess + (mass - at.x) / slope, a.enthalpy, b.enthalpy);
      steepness = max(steepness, abs(at.w / at.z) * mass / at.y);
    }
  }
  steepness *= STEEPNESS_MARGIN;
  let lightest = sampleAt(first);
  let heaviest = sampleAt(last);
  let nearEnd = min(differ(lightest.mass, mass), differ(heaviest.mass, mass)) < NEAR_END;
  let leverage = 1 + select(steepness, min(STEEPNESS_NEAR_END, steepness), nearEnd);
  pendingStars[pending] = PendingStar(0, 0, 0, lightest.enthalpy, heaviest.enthalpy, slope, guess, 0, leverage);
  enqueuePending(pending, reserve(1), guess, settings.step / 2);
}

// Twins give the star of lowest central pressure.
fn beginMasses() {
  let ends = draws[drawIndex].endCount;
  for (var index = 0u; index < settings.massCount; index++) {
    let mass = massWanted(index);
    var light = 0u;
    while (light < ends && !(endSample(light).mass <= mass && mass <= endSample(light + 1).mass)) {
      light += 2;
    }
    pendingStars[firstPending + MOST_ENDS + index].step = 0;
    if (light < ends) {
      beginMass(firstPending + MOST_ENDS + index, light, mass);
    }
    // Below a branch whose light end was not found, a star may exist all the same.
    needsHost = needsHost || (light == ends && draws[drawIndex].ends[0].turns == 0 && mass < endSample(0).mass);
  }
}

fn solveMass(index: u32) {
  let at = firstPending + MOST_ENDS + index;
  var pending = pendingStars[at];
  if (pending.step == 0) {
    return;
  }
  let mass = massWanted(index);
  let found = solvedValue(pending.queueSlot, MASS);
  let allowed = allowedError(RADIUS, mass);
  let miss = differ(found, mass);
  let near = miss <= max(allowed / (MASS_MARGIN * pending.leverage), FLOAT32_ERROR / 3);
  let massError = differ(solvedValue(pending.queueSlot, COLUMNS + MASS), found) / HALVING_GAIN + select(0, miss, near) + FLOAT32_ERROR;
  let accurate = disagreement(pending.queueSlot) / HALVING_GAIN + pending.leverage * massError / allowed < USABLE_SHARE;
  if (near && accurate) {
    copyStar(pending.queueSlot, 1 + index);
    pendingStars[at].step = 0;
    return;
  }
  // Two stars of one step give a better slope, unless they are so near that rounding has a share in it.
  if (pending.lastMass > 0 && differ(found, pending.lastMass) > SECANT_RISE && pending.enthalpy != pending.lastEnthalpy) {
    let secant = (found - pending.lastMass) / (pending.enthalpy - pending.lastEnthalpy);
    pending.slope = select(pending.slope, secant, secant > 0);
  }
  pending.lastEnthalpy = pending.enthalpy;
  pending.lastMass = select(0, found, accurate);
  var next = pending.enthalpy + (mass - found) / pending.slope;
  if (next <= pending.low || next >= pending.high) {
    next = (pending.enthalpy + select(pending.low, pending.high, found < mass)) / 2;
  }
  pendingStars[at] = pending;
  enqueuePending(at, reserve(1), next, select(pending.step / 2, pending.step, accurate));
}

fn curvePending(point: u32) -> u32 {
  return firstPending + MOST_ENDS + settings.massCount + point;
}

// `points` stars from about this mass to the end of the last branch. If the first branch is lighter, they begin on its end `orElse`.
fn beginCurve(firstPoint: u32, points: u32, mass: f32, orElse: u32) {
  if (points == 0) {
    return;
  }
  let above = sampleAbove(0, mass);
  let a = sampleAt(above - 1);
  let b = sampleAt(above);
  let share = select(clamp((mass - a.mass) / (b.mass - a.mass), 0, 1), 0, b.mass <= mass);
  let low = select(mix(a.enthalpy, b.enthalpy, share), endSample(orElse).enthalpy, b.mass <= mass);
  let high = endSample(draws[drawIndex].endCount - 1).enthalpy;
  let first = reserve(points);
  for (var point = 0u; point < points; point++) {
    let enthalpy = clamp(low * pow(high / low, f32(point) / f32(points - 1)), low, high);
    enqueuePending(curvePending(firstPoint + point), first + point, select(enthalpy, high, point == points - 1), settings.step / 2);
  }
}

fn branchOf(enthalpy: f32) -> u32 {
  var branch = 0u;
  for (var light = 0u; light < draws[drawIndex].endCount; light += 2) {
    branch = select(branch, 1 + light / 2, endSample(light).enthalpy <= enthalpy && enthalpy <= endSample(light + 1).enthalpy);
  }
  return branch;
}

fn solveCurve() {
  for (var point = 0u; point < pointCount(); point++) {
    let pending = curvePending(point);
    if (settles(pending)) {
      writePoint(point, pendingStars[pending].queueSlot, branchOf(pendingStars[pending].enthalpy));
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn report(@builtin(global_invocation_id) id: vec3u) {
  drawIndex = id.x;
  if (drawIndex >= settings.drawCount) {
    return;
  }
  firstPending = drawIndex * (MOST_ENDS + settings.massCount + pointCount());
  row = drawIndex * settings.rowWords;
  var stage = draws[drawIndex].stage;
  if (stage == LOCATED) {
    beginEnds();
    stage = SOLVING_ENDS;
  } else if (stage == SOLVING_ENDS) {
    solveEnds();
    if (!waiting && !needsHost) {
      beginMasses();
      beginCurve(0, settings.curvePoints, CURVE_FROM, 0);
      beginCurve(settings.curvePoints, settings.trackPoints, settings.trackFrom, 1);
      stage = SOLVING_STARS;
    }
  } else if (stage == SOLVING_STARS) {
    solveCurve();
    for (var index = 0u; index < settings.massCount; index++) {
      solveMass(index);
    }
  }
  let ends = draws[drawIndex].endCount;
  if (needsHost) {
    stage = NEEDS_HOST;
  } else if (stage == SOLVING_STARS && !waiting) {
    stage = select(ENDS_EARLY, COMPLETE, draws[drawIndex].ends[ends - 1].turns == 1);
  }
  draws[drawIndex].stage = stage;
  rows[row + ROW_STAGE] = f32(stage);
  rows[row + ROW_BRANCHES] = f32(ends / 2);
}

// Plans the ends of a draw's branches, and then the star of each mass, by the secant method, as in
// src/physics/search/summary.ts. Follows pending.wgsl.

fn copyStar(pending: u32, place: u32) {
  let slot = pendingStars[pending].queueSlot;
  rows[starStart(place)] = pendingStars[pending].enthalpy;
  for (var column = 0u; column <= COLUMNS; column++) {
    rows[starStart(place) + CENTRE_WORDS + column] = solvedValue(slot, column);
  }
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
      writePoint(trackStart() + CURVE_WORDS * (TRACK_POINTS + end), solvedPoint(slot, 1 + end / 2));
    }
    if (end % 2 == 1 && star.mass > rows[starStart(0) + CENTRE_WORDS + MASS]) {
      copyStar(firstPending + end, 0);
    }
  }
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
  let errorAmplification = max(settings.minErrorAmplification, 1 + select(steepness, min(STEEPNESS_NEAR_END, steepness), nearEnd));
  pendingStars[pending] = PendingStar(0, 0, 0, 0, lightest.enthalpy, heaviest.enthalpy, slope, guess, 0, errorAmplification);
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
  let near = miss <= max(allowed / (MASS_MARGIN * pending.errorAmplification), FLOAT32_ERROR / 3);
  let massError = differ(roughValue(pending.queueSlot, MASS), found) / HALVING_GAIN + select(0, miss, near) + FLOAT32_ERROR;
  let accurate = disagreement(pending.queueSlot) / HALVING_GAIN + pending.errorAmplification * massError / allowed < USABLE_SHARE;
  if (near && accurate) {
    copyStar(at, 1 + index);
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

@compute @workgroup_size(WORKGROUP_SIZE)
fn report(@builtin(global_invocation_id) id: vec3u) {
  _ = cells;
  if (id.x >= shape.drawCount) {
    return;
  }
  beginDraw(id.x);
  var stage = draws[drawIndex].stage;
  let open = atomicExchange(&draws[drawIndex].open, 0);
  draws[drawIndex].openBefore = select(open, POINTS_UNPLACED, stage == LOCATED);
  needsHost = (open & POINT_FAILED) != 0;
  if (stage == LOCATED) {
    beginEnds();
    stage = SOLVING_ENDS;
  } else if (stage == SOLVING_ENDS) {
    solveEnds();
    if (!waiting && !needsHost) {
      beginMasses();
      stage = SOLVING_MASSES;
    }
  } else if (stage == SOLVING_MASSES) {
    for (var index = 0u; index < settings.massCount; index++) {
      solveMass(index);
    }
  }
  draws[drawIndex].stage = select(select(stage, SOLVED, stage == SOLVING_MASSES && !waiting), NEEDS_HOST, needsHost);
}

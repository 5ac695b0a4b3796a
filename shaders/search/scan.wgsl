// Plans the stars that find a draw's stable branches, as in src/physics/search/scan.ts. Follows branches.wgsl.
//
//   1. Scan the sequence widely. Go further down or up while a branch runs off either end.
//   2. Halve the intervals in which a turn may hide.
//   3. Find the branches. Anything but one plain branch may be the scan's own error: scan again, with shorter steps.
//   4. Locate each end that matters.

// MOST_SAMPLES for each draw: the central log-enthalpies of a round, in rising order. Whatever built the draw has placed
// those of the first, by the EOS's jumps and soft matter.
@group(0) @binding(7) var<storage, read_write> requestedEnthalpies: array<f32>;

var<private> requestCount: u32;

fn request(enthalpy: f32) {
  requestedEnthalpies[drawIndex * MOST_SAMPLES + min(requestCount, MOST_SAMPLES - 1)] = enthalpy;
  requestCount++;
}

// Adds the stars that the draw waited for to its samples. False if one has failed.
fn takeSolvedStars() -> bool {
  let first = draws[drawIndex].queueSlot;
  var old = draws[drawIndex].sampleCount;
  var left = draws[drawIndex].queuedCount;
  draws[drawIndex].sampleCount = old + left;
  var sound = true;
  // Merged in place, from the top down.
  while (left > 0) {
    let sample = Sample(requestedEnthalpies[drawIndex * MOST_SAMPLES + left - 1], solvedValue(first + left - 1, MASS), solvedValue(first + left - 1, RADIUS));
    while (old > 0 && sampleAt(old - 1).enthalpy > sample.enthalpy) {
      samples[drawIndex * MOST_SAMPLES + old + left - 1] = sampleAt(old - 1);
      old--;
    }
    samples[drawIndex * MOST_SAMPLES + old + left - 1] = sample;
    sound = sound && sample.mass > 0;
    left--;
  }
  return sound;
}

fn requestLadder(low: f32, high: f32) {
  for (var h = low; h < high / LAST_RUNG; h *= WIDE_RATIO) {
    request(h);
  }
}

fn extendScan() {
  let count = draws[drawIndex].sampleCount;
  let bottom = sampleAt(0);
  let top = sampleAt(count - 1);
  let highest = draws[drawIndex].highest;
  if (settings.lowestMass < bottom.mass && bottom.mass < sampleAt(1).mass) {
    requestLadder(bottom.enthalpy / REACH_DOWN, bottom.enthalpy);
  }
  if (top.enthalpy < highest && top.mass > sampleAt(count - 2).mass * (1 - PROMINENCE_DOUBT * PROMINENCE)) {
    let high = min(highest, REACH_UP * top.enthalpy);
    requestLadder(top.enthalpy * WIDE_RATIO, high);
    // Where the EOS ends, two stars show whether the mass is still rising.
    if (high == highest && high / BESIDE_END > top.enthalpy) {
      request(high / BESIDE_END);
    }
    request(high);
  }
}

fn requestBetween(low: f32, high: f32) {
  if (high > low * (1 + FINEST)) {
    request(sqrt(low * high));
  }
}

// A turn may hide where the slope of M changes by more than its own size.
fn halveDoubtfulIntervals() {
  let count = draws[drawIndex].sampleCount;
  var a = sampleAt(0);
  var b = sampleAt(1);
  var halved = false;
  for (var i = 2u; i < count; i++) {
    let c = sampleAt(i);
    let before = (b.mass - a.mass) / (b.enthalpy - a.enthalpy);
    let after = (c.mass - b.mass) / (c.enthalpy - b.enthalpy);
    let doubtful = abs(after - before) > min(abs(after), abs(before));
    if (doubtful) {
      requestBetween(select(a.enthalpy, b.enthalpy, halved), b.enthalpy);
      requestBetween(b.enthalpy, c.enthalpy);
    }
    halved = doubtful;
    a = b;
    b = c;
  }
}

fn isPlain(ends: u32) -> bool {
  let light = sampleAt(draws[drawIndex].ends[0].sample);
  let heavy = sampleAt(draws[drawIndex].ends[1].sample);
  return ends == 2 && draws[drawIndex].ends[1].turns == 1 && heavy.mass > PLAIN_RISE * light.mass;
}

// Whether the last branch runs to the end of the EOS, and barely rises there. A maximum may then hide just before that end.
fn endsOnPlateau(ends: u32) -> bool {
  let before = sampleAt(draws[drawIndex].sampleCount - 2);
  let last = sampleAt(draws[drawIndex].sampleCount - 1);
  let isFlat = (last.mass - before.mass) * last.enthalpy < DOUBTFUL_END_SLOPE * (last.enthalpy - before.enthalpy) * last.mass;
  return isFlat && ends > 0 && draws[drawIndex].ends[clamp(ends, 1, MOST_ENDS) - 1].turns == 0;
}

fn chooseEnds(ends: u32) {
  draws[drawIndex].endCount = ends;
  for (var i = 0u; i < ends; i++) {
    let end = draws[drawIndex].ends[i];
    let mass = sampleAt(end.sample).mass;
    var wanted = i % 2 == 1 || (settings.trackPoints > 0 && (i > 0 || mass > settings.trackFrom));
    for (var m = 0u; m < settings.massCount; m++) {
      wanted = wanted || differ(mass, massWanted(m)) < NEAR_END;
    }
    // The scan looks just above each large jump, so a turn that it finds on one is the cusp itself.
    let located = !wanted || end.turns == 0 || any(draws[drawIndex].jumps == vec4f(end.enthalpy));
    draws[drawIndex].ends[i].wanted = u32(wanted);
    draws[drawIndex].ends[i].spacing = select(end.spacing, 0, located);
  }
}

// Reads each open end's stencil, unless this is the first round, and asks for its next. Gives the next stage.
fn locateEnds(answered: bool) -> u32 {
  var stage = LOCATED;
  for (var i = 0u; i < draws[drawIndex].endCount; i++) {
    var end = draws[drawIndex].ends[i];
    if (end.spacing > 0 && answered) {
      end = readStencil(end, select(-1.0, 1.0, i % 2 == 1));
    }
    if (end.spacing > 0) {
      end.queueSlot = reserve(5);
      for (var star = 0u; star < 5; star++) {
        enqueue(end.queueSlot + star, stencilStar(end, star), settings.scanStep / STENCIL_REFINEMENT);
      }
      stage = LOCATING;
    }
    draws[drawIndex].ends[i] = end;
  }
  return stage;
}

fn enqueueRequested() {
  let first = reserve(requestCount);
  let step = settings.scanStep / select(1, CAREFUL_REFINEMENT, draws[drawIndex].careful == 1);
  for (var i = 0u; i < requestCount; i++) {
    enqueue(first + i, requestedEnthalpies[drawIndex * MOST_SAMPLES + i], step);
  }
  draws[drawIndex].queueSlot = first;
  draws[drawIndex].queuedCount = requestCount;
}

// Takes in a round of the scan, and gives the next stage. While that is SCANNING, more stars have been requested.
fn continueScan() -> u32 {
  if (!takeSolvedStars()) {
    return NEEDS_HOST;
  }
  let count = draws[drawIndex].sampleCount;
  extendScan();
  if (requestCount == 0 && draws[drawIndex].halvings < MOST_HALVINGS) {
    draws[drawIndex].halvings++;
    halveDoubtfulIntervals();
  }
  if (requestCount > 0) {
    return select(NEEDS_HOST, SCANNING, count + requestCount <= MOST_SAMPLES && requestedEnthalpies[drawIndex * MOST_SAMPLES] >= draws[drawIndex].lowest);
  }
  // float32 may have got the branches wrong if one barely stands out. Where a wider and a narrower threshold agree, so would PROMINENCE.
  var ends = 0u;
  var isInDoubt = false;
  for (var trial = 0u; trial < 2; trial++) {
    let found = findBranches(PROMINENCE * select(1 / PROMINENCE_DOUBT, PROMINENCE_DOUBT, trial == 1));
    isInDoubt = found != ends;
    ends = found;
  }
  isInDoubt = isInDoubt || endsOnPlateau(ends);
  if (draws[drawIndex].careful == 0 && (isInDoubt || !isPlain(ends))) {
    for (var i = 0u; i < count; i++) {
      request(sampleAt(i).enthalpy);
    }
    draws[drawIndex].careful = 1;
    draws[drawIndex].halvings = 0;
    draws[drawIndex].sampleCount = 0;
    return SCANNING;
  }
  if (isInDoubt) {
    return NEEDS_REFERENCE;
  }
  let runsOff = draws[drawIndex].isCut == 1 && (ends == 0 || draws[drawIndex].ends[min(ends, MOST_ENDS) - 1].turns == 0);
  if (ends == 0 || ends > MOST_ENDS || runsOff) {
    return select(NEEDS_HOST, NO_STABLE_STAR, ends == 0 && !runsOff);
  }
  chooseEnds(ends);
  return LOCATING;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn scan(@builtin(global_invocation_id) id: vec3u) {
  _ = &rows;
  _ = cells;
  drawIndex = id.x;
  if (drawIndex >= shape.drawCount || draws[drawIndex].stage >= LOCATED) {
    return;
  }
  let before = draws[drawIndex].stage;
  var stage = before;
  if (before == FRESH) {
    requestCount = draws[drawIndex].queuedCount;
    stage = SCANNING;
  } else if (before == SCANNING) {
    stage = continueScan();
  }
  if (stage == SCANNING) {
    enqueueRequested();
  } else if (stage == LOCATING) {
    stage = locateEnds(before == LOCATING);
  }
  draws[drawIndex].stage = stage;
}

// Plans the stars that find a draw's stable branches, as in src/physics/search/scan.ts. Follows branches.wgsl.
//
//   1. Scan the sequence widely. Go further down or up while a branch runs off either end.
//   2. Halve the intervals in which a turn may hide.
//   3. Find the branches. Anything but one plain branch may be the scan's own error: scan again, with shorter steps.
//   4. Locate each end that matters.

// MOST_SAMPLES for each draw: the central log-enthalpies of a round, in rising order. The host places those of the first,
// by the EOS's jumps and soft matter.
@group(0) @binding(7) var<storage, read_write> wishes: array<f32>;

var<private> wishCount: u32;

fn wish(enthalpy: f32) {
  wishes[me * MOST_SAMPLES + min(wishCount, MOST_SAMPLES - 1)] = enthalpy;
  wishCount++;
}

// Adds the stars that the draw waited for to its samples. False if one has failed.
fn takeAnswers() -> bool {
  let first = draws[me].asked;
  var old = draws[me].sampleCount;
  var left = draws[me].askedCount;
  draws[me].sampleCount = old + left;
  var sound = true;
  // Merged in place, from the top down.
  while (left > 0) {
    let sample = Sample(wishes[me * MOST_SAMPLES + left - 1], answer(first + left - 1, MASS), answer(first + left - 1, RADIUS));
    while (old > 0 && sampleAt(old - 1).enthalpy > sample.enthalpy) {
      samples[me * MOST_SAMPLES + old + left - 1] = sampleAt(old - 1);
      old--;
    }
    samples[me * MOST_SAMPLES + old + left - 1] = sample;
    sound = sound && sample.mass > 0;
    left--;
  }
  return sound;
}

fn wishLadder(low: f32, high: f32) {
  for (var h = low; h < high / LAST_RUNG; h *= WIDE_RATIO) {
    wish(h);
  }
}

fn extendScan() {
  let count = draws[me].sampleCount;
  let bottom = sampleAt(0);
  let top = sampleAt(count - 1);
  let highest = draws[me].highest;
  if (settings.lowestMass < bottom.mass && bottom.mass < sampleAt(1).mass) {
    wishLadder(bottom.enthalpy / REACH_DOWN, bottom.enthalpy);
  }
  if (top.enthalpy < highest && top.mass > sampleAt(count - 2).mass) {
    let high = min(highest, REACH_UP * top.enthalpy);
    wishLadder(top.enthalpy * WIDE_RATIO, high);
    // Where the EOS ends, two stars show whether the mass is still rising.
    if (high == highest && high / BESIDE_END > top.enthalpy) {
      wish(high / BESIDE_END);
    }
    wish(high);
  }
}

fn wishBetween(low: f32, high: f32) {
  if (high > low * (1 + FINEST)) {
    wish(sqrt(low * high));
  }
}

// A turn may hide where the slope of M changes by more than its own size.
fn halveDoubtfulIntervals() {
  let count = draws[me].sampleCount;
  var a = sampleAt(0);
  var b = sampleAt(1);
  var halved = false;
  for (var i = 2u; i < count; i++) {
    let c = sampleAt(i);
    let before = (b.mass - a.mass) / (b.enthalpy - a.enthalpy);
    let after = (c.mass - b.mass) / (c.enthalpy - b.enthalpy);
    let doubtful = abs(after - before) > min(abs(after), abs(before));
    if (doubtful) {
      wishBetween(select(a.enthalpy, b.enthalpy, halved), b.enthalpy);
      wishBetween(b.enthalpy, c.enthalpy);
    }
    halved = doubtful;
    a = b;
    b = c;
  }
}

fn isPlain(ends: u32) -> bool {
  let light = sampleAt(draws[me].ends[0].sample);
  let heavy = sampleAt(draws[me].ends[1].sample);
  return ends == 2 && draws[me].ends[1].turns == 1 && heavy.mass > PLAIN_RISE * light.mass;
}

fn chooseEnds(ends: u32) {
  draws[me].endCount = ends;
  for (var i = 0u; i < ends; i++) {
    let end = draws[me].ends[i];
    let mass = sampleAt(end.sample).mass;
    var wanted = i % 2 == 1 || (settings.trackPoints > 0 && (i > 0 || mass > settings.trackFrom));
    for (var m = 0u; m < settings.massCount; m++) {
      wanted = wanted || differ(mass, massWanted(m)) < NEAR_END;
    }
    // The scan looks just above each large jump, so a turn that it finds on one is the cusp itself.
    let located = !wanted || end.turns == 0 || any(draws[me].jumps == vec4f(end.enthalpy));
    draws[me].ends[i].wanted = u32(wanted);
    draws[me].ends[i].spacing = select(end.spacing, 0, located);
  }
}

// Reads each open end's stencil, unless this is the first round, and asks for its next. Gives the next stage.
fn locateEnds(answered: bool) -> u32 {
  var stage = LOCATED;
  for (var i = 0u; i < draws[me].endCount; i++) {
    var end = draws[me].ends[i];
    if (end.spacing > 0 && answered) {
      end = readStencil(end, select(-1.0, 1.0, i % 2 == 1));
    }
    if (end.spacing > 0) {
      end.asked = reserve(5);
      for (var star = 0u; star < 5; star++) {
        ask(end.asked + star, stencilStar(end, star), settings.scanStep / STENCIL_REFINEMENT);
      }
      stage = LOCATING;
    }
    draws[me].ends[i] = end;
  }
  return stage;
}

fn askWishes() {
  let first = reserve(wishCount);
  let step = settings.scanStep / select(1, CAREFUL_REFINEMENT, draws[me].careful == 1);
  for (var i = 0u; i < wishCount; i++) {
    ask(first + i, wishes[me * MOST_SAMPLES + i], step);
  }
  draws[me].asked = first;
  draws[me].askedCount = wishCount;
}

// Takes in a round of the scan, and gives the next stage. While that is SCANNING, there are new wishes.
fn continueScan() -> u32 {
  if (!takeAnswers()) {
    return HARD;
  }
  let count = draws[me].sampleCount;
  extendScan();
  if (wishCount == 0 && draws[me].halvings < MOST_HALVINGS) {
    draws[me].halvings++;
    halveDoubtfulIntervals();
  }
  if (wishCount > 0) {
    return select(HARD, SCANNING, count + wishCount <= MOST_SAMPLES && wishes[me * MOST_SAMPLES] >= draws[me].lowest);
  }
  let ends = findBranches();
  if (draws[me].careful == 0 && !isPlain(ends)) {
    for (var i = 0u; i < count; i++) {
      wish(sampleAt(i).enthalpy);
    }
    draws[me].careful = 1;
    draws[me].halvings = 0;
    draws[me].sampleCount = 0;
    return SCANNING;
  }
  if (ends == 0 || ends > MOST_ENDS) {
    return select(HARD, NO_STABLE_STAR, ends == 0);
  }
  chooseEnds(ends);
  return LOCATING;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn scan(@builtin(global_invocation_id) id: vec3u) {
  me = id.x;
  if (me >= settings.drawCount || draws[me].stage >= LOCATED) {
    return;
  }
  let before = draws[me].stage;
  var stage = before;
  if (before == FRESH) {
    wishCount = draws[me].askedCount;
    stage = SCANNING;
  } else if (before == SCANNING) {
    stage = continueScan();
  }
  if (stage == SCANNING) {
    askWishes();
  } else if (stage == LOCATING) {
    stage = locateEnds(before == LOCATING);
  }
  draws[me].stage = stage;
}

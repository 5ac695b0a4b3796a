// The stable branches of a scan, and the exact place of their ends, as in src/physics/search/branches.ts. Follows draw.wgsl.
//
// At each extremum of M one radial mode changes (Bardeen, Thorne and Meltzer 1966): it turns unstable where the curve of
// M against R bends counterclockwise, and stable where clockwise.

const MOST_TURNS: u32 = 12;

// The samples at the scan's two ends, and at the extrema between them.
var<private> turns: array<u32, MOST_TURNS>;
var<private> turnCount: u32;

fn addTurn(sample: u32) {
  turns[min(turnCount, MOST_TURNS - 1)] = sample;
  turnCount++;
}

// Those that stand out by `prominence` of the mass.
fn findTurns(count: u32, prominence: f32) {
  turnCount = 0;
  addTurn(0);
  var direction = select(1.0, -1.0, sampleAt(1).mass < sampleAt(0).mass);
  var extreme = 0u;
  var extremeMass = sampleAt(0).mass;
  for (var i = 1u; i < count; i++) {
    let mass = samples[drawIndex * MOST_SAMPLES + i].mass;
    let advance = direction * (mass - extremeMass) / extremeMass;
    if (advance < -prominence) {
      addTurn(extreme);
      direction = -direction;
    }
    if (advance > 0 || advance < -prominence) {
      extreme = i;
      extremeMass = mass;
    }
  }
  // A maximum just before the end of the EOS has no room to stand out, and need only be above the noise.
  if (direction > 0 && sampleAt(count - 1).mass < extremeMass * (1 - PROMINENCE / 2)) {
    addTurn(extreme);
  }
  addTurn(count - 1);
}

// What a turn adds to the count of unstable modes. The first is no turn.
fn modeChange(turn: u32) -> i32 {
  let i = max(turns[turn], 1);
  let before = sampleAt(i - 1);
  let at = sampleAt(i);
  let after = sampleAt(i + 1);
  return select(-1, 1, (at.radius - before.radius) * (after.mass - at.mass) > (at.mass - before.mass) * (after.radius - at.radius));
}

// Segment i runs from turn i to turn i + 1.
fn rises(segment: u32) -> bool {
  return sampleAt(turns[segment + 1]).mass > sampleAt(turns[segment]).mass;
}

// In ln h. Beyond the scan, there is all the room that a stencil wants.
fn lengthOf(segment: u32) -> f32 {
  if (segment >= turnCount - 1) {
    return 1;
  }
  return log(sampleAt(turns[segment + 1]).enthalpy / sampleAt(turns[segment]).enthalpy);
}

// The first rising segment of neutron stars, which is stable; or else the first of any stars; or else MOST_TURNS.
fn findAnchor() -> u32 {
  var anchor = MOST_TURNS;
  for (var segment = 0u; segment < turnCount - 1; segment++) {
    if (rises(segment) && (turns[segment] == 0 || modeChange(segment) < 0)) {
      if (sampleAt(turns[segment + 1]).enthalpy > NUCLEAR_ENTHALPY) {
        return segment;
      }
      anchor = min(anchor, segment);
    }
  }
  return anchor;
}

// Fills the draw's ends, and gives their number, which is over MOST_ENDS if they or the turns do not fit.
fn findBranches(prominence: f32) -> u32 {
  let count = draws[drawIndex].sampleCount;
  findTurns(count, prominence);
  if (turnCount > MOST_TURNS) {
    return MOST_ENDS + 1;
  }
  let anchor = findAnchor();
  if (anchor == MOST_TURNS) {
    return 0;
  }
  var modes: array<i32, MOST_TURNS>;
  for (var segment = anchor + 1; segment < turnCount - 1; segment++) {
    modes[segment] = abs(modes[segment - 1] + modeChange(segment));
  }
  for (var segment = anchor; segment > 0; segment--) {
    modes[segment - 1] = abs(modes[segment] - modeChange(segment));
  }
  var ends = 0u;
  for (var segment = 0u; segment < turnCount - 1; segment++) {
    let top = sampleAt(turns[segment + 1]);
    let notable = draws[drawIndex].hasCrust == 0 || (top.mass > LIGHTEST_BRANCH && top.radius < WIDEST_BRANCH);
    for (var turn = segment; turn < segment + 2 && modes[segment] == 0 && rises(segment) && notable; turn++) {
      let sample = turns[turn];
      let spacing = min(STENCIL, min(lengthOf(turn - 1), lengthOf(turn)) / STENCILS_IN_A_SEGMENT);
      let isTurn = sample > 0 && sample < count - 1;
      draws[drawIndex].ends[min(ends, MOST_ENDS - 1)] = End(sample, u32(isTurn), 0, sampleAt(sample).enthalpy, spacing, 0);
      ends++;
    }
  }
  return ends;
}

// Five stars give a smooth extremum by their derivatives. On a cusp, the stencil shrinks until their masses are alike.
// `sign` is 1 for a maximum.
fn readStencil(end: End, sign: f32) -> End {
  var m: array<f32, 5>;
  var best = 0u;
  var least = 0.0;
  // Differences from the middle star are exact in float32.
  let middle = solvedValue(end.queueSlot + 2, MASS);
  for (var i = 0u; i < 5; i++) {
    m[i] = sign * (solvedValue(end.queueSlot + i, MASS) - middle);
    best = select(best, i, m[i] > m[best]);
    least = min(least, m[i]);
  }
  let highest = draws[drawIndex].highest;
  let second = m[1] + m[3];
  let third = (m[4] - m[0]) / 2 - m[3] + m[1];
  let fourth = m[0] + m[4] - 4 * second;
  let isSmooth = abs(third) < -SMOOTH_THIRD * second && abs(fourth) < -SMOOTH_FOURTH * second;
  let inside = best > 0 && best < 4;
  var next = end;
  next.spacing = 0;
  if (isSmooth && inside && stencilStar(end, 4) < highest) {
    let slope = (m[3] - m[1]) / 2 - third / 6;
    let curvature = second - fourth / 12;
    var t = -slope / curvature;
    for (var round = 0; round < 3; round++) {
      t = -(slope + t * t * (third / 2 + t * fourth / 6)) / curvature;
    }
    next.enthalpy *= exp(clamp(t, -2, 2) * end.spacing);
    return next;
  }
  next.enthalpy = stencilStar(end, best);
  if (!inside && next.enthalpy < highest) {
    next.spacing = end.spacing;
  } else if (m[best] - least >= settings.flat * middle) {
    next.spacing = end.spacing / STENCIL_SHRINK;
  }
  return next;
}

fn stencilStar(end: End, i: u32) -> f32 {
  return min(draws[drawIndex].highest, end.enthalpy * exp((f32(i) - 2) * end.spacing));
}

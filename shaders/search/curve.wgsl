// Plans the stars along a draw's curve, and along the track that a likelihood is integrated over. It runs after report.wgsl in
// each round, and several invocations share a draw's points. Follows pending.wgsl.
//
// Of the track, only every ANCHOR_SPACING-th star is solved at first. Where those lie on a smooth curve, the stars in the gap
// between two are interpolated. Beside a kink they are solved, once, at a step that both anchors have shown to be short enough. Beside
// a jump or the end of a branch, the error is erratic, and each is solved twice as any other star is.

// The invocations for each draw.
override LANES: u32;

const ANCHOR_SPACING: u32 = 4;
const GAPS = (TRACK_POINTS - 1) / ANCHOR_SPACING;
// The error of the interpolation over the fourth difference of the anchors, at a kink. On a smooth curve it is far less.
const KINK_ERROR: f32 = 0.1;

// A star's weight in a likelihood is the mass between it and the next, which is tiny near a maximum. So the error of an interpolated
// mass must also be under this share of the rise in mass over its gap.
const SHARE_OF_RISE: f32 = 0.01;

// The points of the curve come first, and then those of the track.
fn pendingPoint(point: u32) -> u32 {
  return firstPending + MOST_ENDS + settings.massCount + point;
}

fn pointStart(point: u32) -> u32 {
  let onTrack = trackStart() + CURVE_WORDS * (point - settings.curvePoints);
  return select(onTrack, rowStart() + shape.curveStart + CURVE_WORDS * point, point < settings.curvePoints);
}

fn endEnthalpy(end: u32) -> f32 {
  return draws[drawIndex].ends[end].enthalpy;
}

fn branchOf(enthalpy: f32) -> u32 {
  var branch = 0u;
  for (var light = 0u; light < draws[drawIndex].endCount; light += 2) {
    branch = select(branch, 1 + light / 2, endEnthalpy(light) <= enthalpy && enthalpy <= endEnthalpy(light + 1));
  }
  return branch;
}

// The central log-enthalpies from about this mass to the end of the last branch. If the first branch is lighter, they begin on
// its end `orElse`.
fn rangeFrom(mass: f32, orElse: u32) -> vec2f {
  let above = sampleAbove(0, mass);
  let a = sampleAt(above - 1);
  let b = sampleAt(above);
  let share = clamp((mass - a.mass) / (b.mass - a.mass), 0, 1);
  let low = select(clamp(mix(a.enthalpy, b.enthalpy, share), endEnthalpy(0), endEnthalpy(1)), endEnthalpy(orElse), b.mass <= mass);
  return vec2f(low, endEnthalpy(draws[drawIndex].endCount - 1));
}

fn enthalpyOfPoint(range: vec2f, point: u32, points: u32) -> f32 {
  let spaced = clamp(range.x * pow(range.y / range.x, f32(point) / f32(points - 1)), range.x, range.y);
  return select(spaced, range.y, point == points - 1);
}

fn placePoints(lane: u32) {
  let ofCurve = rangeFrom(CURVE_FROM, 0);
  for (var point = lane; point < settings.curvePoints; point += LANES) {
    enqueuePending(pendingPoint(point), reserve(1), enthalpyOfPoint(ofCurve, point, settings.curvePoints), settings.step / 2);
  }
  let ofTrack = rangeFrom(settings.trackFrom, 1);
  for (var point = lane; point < settings.trackPoints; point += LANES) {
    let pending = pendingPoint(settings.curvePoints + point);
    pendingStars[pending].enthalpy = enthalpyOfPoint(ofTrack, point, TRACK_POINTS);
    pendingStars[pending].step = 0;
    if (point % ANCHOR_SPACING == 0) {
      enqueuePending(pending, reserve(1), pendingStars[pending].enthalpy, settings.step / 2);
    }
  }
}

// Before the gaps are filled, no point of the track but an anchor is queued.
fn settlePoints(first: u32, end: u32, stride: u32) {
  for (var point = first; point < end; point += stride) {
    let pending = pendingPoint(point);
    if (settles(pending)) {
      writePoint(pointStart(point), solvedPoint(pendingStars[pending].queueSlot, branchOf(pendingStars[pending].enthalpy)));
    }
  }
}

fn anchorEnthalpy(anchor: u32) -> f32 {
  return pendingStars[pendingPoint(settings.curvePoints + ANCHOR_SPACING * anchor)].enthalpy;
}

// M, R, ln Λ and the branch.
fn anchorAt(anchor: u32) -> vec4f {
  let point = pointAt(trackStart() + CURVE_WORDS * ANCHOR_SPACING * anchor);
  return vec4f(point.xy, log(point.z), point.w);
}

fn anchorStep(anchor: u32) -> f32 {
  return pendingStars[pendingPoint(settings.curvePoints + ANCHOR_SPACING * anchor)].settledStep;
}

// Whether a star of a gap was queued to be solved once.
var<private> isGapQueued: bool;

fn fillGap(gap: u32) {
  // Newton's form of the quartic through five anchors about the gap.
  let first = clamp(gap, 1, GAPS - 3) - 1;
  let y = array(anchorAt(first), anchorAt(first + 1), anchorAt(first + 2), anchorAt(first + 3), anchorAt(first + 4));
  let second = y[2] - 2 * y[1] + y[0];
  let third = y[3] - 3 * (y[2] - y[1]) - y[0];
  let fourth = y[4] - 4 * (y[3] + y[1]) + 6 * y[2] + y[0];
  let ofStructure = y[0].xy * settings.tolerances[RADIUS].x;
  let rise = abs(anchorAt(gap + 1).x - anchorAt(gap).x);
  let allowed = vec3f(min(ofStructure.x, SHARE_OF_RISE * rise), ofStructure.y, settings.tolerances[min(LAMBDA, COLUMNS - 1)].x);
  let jumps = draws[drawIndex].jumps;
  let spansJump = any((jumps > vec4f(anchorEnthalpy(first))) & (jumps < vec4f(anchorEnthalpy(first + 4))));
  let isSmooth = y[0].w > 0 && y[0].w == y[4].w && !spansJump && all(KINK_ERROR * abs(fourth.xyz) < allowed);
  let branch = anchorAt(gap).w;
  let isVouchedFor = branch > 0 && branch == anchorAt(gap + 1).w && !spansJump;
  let step = select(settings.step / 2, -min(anchorStep(gap), anchorStep(gap + 1)), isVouchedFor);
  for (var i = 1u; i < ANCHOR_SPACING; i++) {
    let point = settings.curvePoints + ANCHOR_SPACING * gap + i;
    let t = f32(gap - first) + f32(i) / f32(ANCHOR_SPACING);
    let value = y[0] + t * (y[1] - y[0] + (t - 1) / 2 * (second + (t - 2) / 3 * (third + (t - 3) / 4 * fourth)));
    let enthalpy = pendingStars[pendingPoint(point)].enthalpy;
    if (isSmooth) {
      writePoint(pointStart(point), vec4f(value.xy, exp(value.z), y[0].w));
    } else if (isVouchedFor || branchOf(enthalpy) > 0) {
      let slot = reserve(1);
      enqueue(slot, enthalpy, step);
      pendingStars[pendingPoint(point)].step = step;
      pendingStars[pendingPoint(point)].queueSlot = slot;
      waiting = waiting || !isVouchedFor;
      isGapQueued = isGapQueued || isVouchedFor;
    }
  }
}

// Takes those of a gap's stars that were solved once.
fn takeGap(gap: u32) {
  let first = settings.curvePoints + ANCHOR_SPACING * gap;
  let branch = u32(rows[pointStart(first) + 3]);
  for (var point = first + 1; point < first + ANCHOR_SPACING && pendingStars[pendingPoint(point)].step < 0; point++) {
    let slot = pendingStars[pendingPoint(point)].queueSlot;
    needsHost = needsHost || !(solvedValue(slot, MASS) > 0);
    writePoint(pointStart(point), solvedPoint(slot, branch));
    pendingStars[pendingPoint(point)].step = 0;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn curve(@builtin(global_invocation_id) id: vec3u) {
  _ = cells;
  let lane = id.x % LANES;
  beginDraw(id.x / LANES);
  if (drawIndex >= shape.drawCount) {
    return;
  }
  let before = draws[drawIndex].openBefore;
  var open = 0u;
  if (before == POINTS_UNPLACED) {
    placePoints(lane);
    open = select(0, GAP_OPEN, settings.trackPoints > 0);
  } else if (before == GAP_OPEN) {
    for (var gap = lane; gap < GAPS; gap += LANES) {
      fillGap(gap);
    }
  } else if ((before & POINT_QUEUED) != 0) {
    open = before & GAP_OPEN;
    let stride = select(1, ANCHOR_SPACING, open != 0);
    settlePoints(lane, settings.curvePoints, LANES);
    settlePoints(settings.curvePoints + lane * stride, settings.curvePoints + settings.trackPoints, LANES * stride);
  }
  for (var gap = lane; gap < GAPS && (before & GAP_QUEUED) != 0; gap += LANES) {
    takeGap(gap);
  }
  open |= select(0, GAP_QUEUED, isGapQueued);
  atomicOr(&draws[drawIndex].open, open | select(0, POINT_QUEUED, waiting) | select(0, POINT_FAILED, needsHost));
}

// Plans the stars that a draw reports, and writes its row, as in src/physics/search/summary.ts. Follows draw.wgsl.
//
// First come the ends of its branches; then the star of each mass, by the secant method, and those along its curve. Each
// is solved at a step and at twice that, and the step is halved until the two agree.

override COLUMNS: u32;
// −1 if there is no radial mode.
override MODE_COLUMN: i32;

const LAMBDA: u32 = 5;

// A row: its stage, its branches, and the heaviest star's central log-enthalpy; then all columns of that star, and of the
// star of each mass; then M, R, Λ and the branch's number, or 0 if unstable, along the curve, the track and the ends.
// A star that does not exist has the mass 0.
const ROW_STAGE: u32 = 0;
const ROW_BRANCHES: u32 = 1;
const ROW_ENTHALPY: u32 = 2;
const ROW_STARS: u32 = 3;
const CURVE_WORDS: u32 = 4;

// A star that is being solved.
struct Quest {
  enthalpy: f32,
  // 0 once it is found.
  step: f32,
  asked: u32,
  // For a mass: its branch in h, dM/dh, the star before, and how much an error in M is magnified in R at that mass.
  low: f32,
  high: f32,
  slope: f32,
  lastEnthalpy: f32,
  lastMass: f32,
  leverage: f32,
}

// For each draw, MOST_ENDS and then one for each mass and each point of the curve and the track.
@group(0) @binding(7) var<storage, read_write> quests: array<Quest>;
@group(0) @binding(8) var<storage, read_write> rows: array<f32>;

var<private> firstQuest: u32;
var<private> row: u32;
// Whether a star is still to be found, and whether one cannot be.
var<private> waiting: bool;
var<private> stuck: bool;

fn allowedError(column: u32, mass: f32) -> f32 {
  return settings.tolerances[column / 4][column % 4] * select(LIGHT_TOLERANCE, 1, mass >= LIGHT_MASS);
}

// The largest difference between the two solutions of one star, as a share of what is allowed.
fn disagreement(slot: u32) -> f32 {
  let mass = answer(slot, MASS);
  var worst = 0.0;
  for (var column = 0u; column < COLUMNS; column++) {
    let both = vec2f(answer(slot, COLUMNS + column), answer(slot, column));
    let squares = both * abs(both);
    let ofMode = abs(squares.x - squares.y) / max(1, abs(squares.y) / MODE_SCALE);
    worst = max(worst, select(differ(both.x, both.y), ofMode, i32(column) == MODE_COLUMN) / allowedError(column, mass));
  }
  stuck = stuck || !(mass > 0 && answer(slot, COLUMNS + MASS) > 0);
  return worst;
}

fn askAt(quest: u32, slot: u32, enthalpy: f32, step: f32) {
  ask(slot, enthalpy, step);
  quests[quest].enthalpy = enthalpy;
  quests[quest].step = step;
  quests[quest].asked = slot;
  waiting = true;
  stuck = stuck || step < SHORTEST_STEP;
}

// Whether a star of given central log-enthalpy was waited for and is now found. If not found, it is asked for again.
fn settles(quest: u32) -> bool {
  let step = quests[quest].step;
  if (step == 0) {
    return false;
  }
  if (disagreement(quests[quest].asked) < SETTLED) {
    quests[quest].step = 0;
    return true;
  }
  askAt(quest, reserve(1), quests[quest].enthalpy, step / 2);
  return false;
}

fn copyStar(slot: u32, place: u32) {
  for (var column = 0u; column < COLUMNS; column++) {
    rows[row + ROW_STARS + place * COLUMNS + column] = answer(slot, column);
  }
}

fn pointCount() -> u32 {
  return settings.curvePoints + settings.trackPoints;
}

fn writePoint(point: u32, slot: u32, branch: u32) {
  let at = row + ROW_STARS + (1 + settings.massCount) * COLUMNS + CURVE_WORDS * point;
  rows[at] = answer(slot, MASS);
  rows[at + 1] = answer(slot, RADIUS);
  rows[at + 2] = answer(slot, min(LAMBDA, COLUMNS - 1));
  rows[at + 3] = f32(branch);
}

fn endSample(end: u32) -> Sample {
  return sampleAt(draws[me].ends[end].sample);
}

fn beginEnds() {
  for (var end = 0u; end < draws[me].endCount; end++) {
    quests[firstQuest + end].step = 0;
    if (draws[me].ends[end].wanted == 1) {
      askAt(firstQuest + end, reserve(1), draws[me].ends[end].enthalpy, settings.step / 2);
    }
  }
}

// Each end that is found becomes its branch's first or last sample.
fn solveEnds() {
  for (var end = 0u; end < draws[me].endCount; end++) {
    let slot = quests[firstQuest + end].asked;
    if (!settles(firstQuest + end)) {
      continue;
    }
    let star = Sample(draws[me].ends[end].enthalpy, answer(slot, MASS), answer(slot, RADIUS));
    let inward = select(1, -1, end % 2 == 1);
    let other = i32(draws[me].ends[end ^ 1].sample);
    var index = i32(draws[me].ends[end].sample);
    while (index != other && f32(inward) * (sampleAt(u32(index + inward)).enthalpy - star.enthalpy) <= 0) {
      index += inward;
    }
    stuck = stuck || index == other;
    samples[me * MOST_SAMPLES + u32(index)] = star;
    draws[me].ends[end].sample = u32(index);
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
  let last = draws[me].ends[light + 1].sample;
  var above = draws[me].ends[light].sample + 1;
  while (above < last && samples[me * MOST_SAMPLES + above].mass < mass) {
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
fn beginMass(quest: u32, light: u32, mass: f32) {
  let first = draws[me].ends[light].sample;
  let last = draws[me].ends[light + 1].sample;
  let above = sampleAbove(light, mass);
  let a = sampleAt(above - 1);
  let b = sampleAt(above);
  stuck = stuck || !(b.mass > a.mass);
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
  quests[quest] = Quest(0, 0, 0, lightest.enthalpy, heaviest.enthalpy, slope, guess, 0, leverage);
  askAt(quest, reserve(1), guess, settings.step / 2);
}

// Twins give the star of lowest central pressure.
fn beginMasses() {
  let ends = draws[me].endCount;
  for (var index = 0u; index < settings.massCount; index++) {
    let mass = massWanted(index);
    var light = 0u;
    while (light < ends && !(endSample(light).mass <= mass && mass <= endSample(light + 1).mass)) {
      light += 2;
    }
    quests[firstQuest + MOST_ENDS + index].step = 0;
    if (light < ends) {
      beginMass(firstQuest + MOST_ENDS + index, light, mass);
    }
    // Below a branch whose light end was not found, a star may exist all the same.
    stuck = stuck || (light == ends && draws[me].ends[0].turns == 0 && mass < endSample(0).mass);
  }
}

fn solveMass(index: u32) {
  let at = firstQuest + MOST_ENDS + index;
  var quest = quests[at];
  if (quest.step == 0) {
    return;
  }
  let mass = massWanted(index);
  let found = answer(quest.asked, MASS);
  let allowed = allowedError(RADIUS, mass);
  let miss = differ(found, mass);
  let near = miss <= max(allowed / (MASS_MARGIN * quest.leverage), FLOAT32_ERROR / 3);
  let massError = differ(answer(quest.asked, COLUMNS + MASS), found) / HALVING_GAIN + select(0, miss, near) + FLOAT32_ERROR;
  let accurate = disagreement(quest.asked) / HALVING_GAIN + quest.leverage * massError / allowed < USABLE_SHARE;
  if (near && accurate) {
    copyStar(quest.asked, 1 + index);
    quests[at].step = 0;
    return;
  }
  // Two stars of one step give a better slope, unless they are so near that rounding has a share in it.
  if (quest.lastMass > 0 && differ(found, quest.lastMass) > SECANT_RISE && quest.enthalpy != quest.lastEnthalpy) {
    let secant = (found - quest.lastMass) / (quest.enthalpy - quest.lastEnthalpy);
    quest.slope = select(quest.slope, secant, secant > 0);
  }
  quest.lastEnthalpy = quest.enthalpy;
  quest.lastMass = select(0, found, accurate);
  var next = quest.enthalpy + (mass - found) / quest.slope;
  if (next <= quest.low || next >= quest.high) {
    next = (quest.enthalpy + select(quest.low, quest.high, found < mass)) / 2;
  }
  quests[at] = quest;
  askAt(at, reserve(1), next, select(quest.step / 2, quest.step, accurate));
}

fn curveQuest(point: u32) -> u32 {
  return firstQuest + MOST_ENDS + settings.massCount + point;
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
  let high = endSample(draws[me].endCount - 1).enthalpy;
  let first = reserve(points);
  for (var point = 0u; point < points; point++) {
    let enthalpy = clamp(low * pow(high / low, f32(point) / f32(points - 1)), low, high);
    askAt(curveQuest(firstPoint + point), first + point, select(enthalpy, high, point == points - 1), settings.step / 2);
  }
}

fn branchOf(enthalpy: f32) -> u32 {
  var branch = 0u;
  for (var light = 0u; light < draws[me].endCount; light += 2) {
    branch = select(branch, 1 + light / 2, endSample(light).enthalpy <= enthalpy && enthalpy <= endSample(light + 1).enthalpy);
  }
  return branch;
}

fn solveCurve() {
  for (var point = 0u; point < pointCount(); point++) {
    let quest = curveQuest(point);
    if (settles(quest)) {
      writePoint(point, quests[quest].asked, branchOf(quests[quest].enthalpy));
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn report(@builtin(global_invocation_id) id: vec3u) {
  me = id.x;
  if (me >= settings.drawCount) {
    return;
  }
  firstQuest = me * (MOST_ENDS + settings.massCount + pointCount());
  row = me * (ROW_STARS + (1 + settings.massCount) * COLUMNS + CURVE_WORDS * (pointCount() + select(0, MOST_ENDS, settings.trackPoints > 0)));
  var stage = draws[me].stage;
  if (stage == LOCATED) {
    beginEnds();
    stage = SOLVING_ENDS;
  } else if (stage == SOLVING_ENDS) {
    solveEnds();
    if (!waiting && !stuck) {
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
  let ends = draws[me].endCount;
  if (stuck) {
    stage = HARD;
  } else if (stage == SOLVING_STARS && !waiting) {
    stage = select(ENDS_EARLY, COMPLETE, draws[me].ends[ends - 1].turns == 1);
  }
  draws[me].stage = stage;
  rows[row + ROW_STAGE] = f32(stage);
  rows[row + ROW_BRANCHES] = f32(ends / 2);
}

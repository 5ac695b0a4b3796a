// The stars that a draw reports. Each is solved at a step and at twice that, and the step is halved until the two agree.
// Follows queue.wgsl.

override COLUMNS: u32;

// After a star's columns comes its status word, and then the same star at twice the step.
fn roughValue(slot: u32, column: u32) -> f32 {
  return solvedValue(slot, COLUMNS + 1 + column);
}

// A star that is being solved.
struct PendingStar {
  enthalpy: f32,
  // 0 once it is found, and negative for a star that is solved only once.
  step: f32,
  settledStep: f32,
  queueSlot: u32,
  // For a mass: its branch in h, dM/dh, the star before, and how much an error in M is magnified in R at that mass.
  low: f32,
  high: f32,
  slope: f32,
  lastEnthalpy: f32,
  lastMass: f32,
  errorAmplification: f32,
}

// For each draw, MOST_ENDS and then one for each mass and each point of the curve and the track.
@group(0) @binding(7) var<storage, read_write> pendingStars: array<PendingStar>;

var<private> firstPending: u32;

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
    let both = vec2f(roughValue(slot, column), solvedValue(slot, column));
    let squares = both * abs(both);
    let scale = settings.tolerances[column].y;
    let ofSquares = abs(squares.x - squares.y) / max(1, abs(squares.y) / select(1, scale, scale > 0));
    worst = max(worst, select(differ(both.x, both.y), ofSquares, scale > 0) / allowedError(column, mass));
  }
  needsHost = needsHost || !(mass > 0 && roughValue(slot, MASS) > 0);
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
  if (step <= 0) {
    return false;
  }
  if (disagreement(pendingStars[pending].queueSlot) < SETTLED) {
    pendingStars[pending].step = 0;
    pendingStars[pending].settledStep = step;
    return true;
  }
  enqueuePending(pending, reserve(1), pendingStars[pending].enthalpy, step / 2);
  return false;
}

fn endSample(end: u32) -> Sample {
  return sampleAt(draws[drawIndex].ends[end].sample);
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

// A star beyond the limit of its equations gives a point of zeros.
fn solvedPoint(slot: u32, branch: u32) -> vec4f {
  let point = vec4f(solvedValue(slot, MASS), solvedValue(slot, RADIUS), solvedValue(slot, min(LAMBDA, COLUMNS - 1)), f32(branch));
  return select(point, vec4f(), solvedValue(slot, COLUMNS) == statusWord(BEYOND_LIMIT));
}

fn beginDraw(index: u32) {
  drawIndex = index;
  firstPending = index * (MOST_ENDS + settings.massCount + settings.curvePoints + settings.trackPoints);
}

// ln L of one observation for one draw, an invocation: the twin of src/compute/likelihood/terms. Follows the other files here.

// The kinds of observation. The kernel is built with the code of those alone that a job has, which are the bits of KINDS.
const ON_HOST: u32 = 0;
const PULSAR: u32 = 1;
const MASS_AND_RADIUS: u32 = 2;
const MASS_AND_LAMBDA: u32 = 4;
const BINARY: u32 = 8;
override KINDS: u32;

struct Term {
  binary: Binary,
  // For a pulsar, its mass and that mass's error.
  numbers: vec4f,
  kind: u32,
  // Its place among the densities. A remainder's follows it.
  density: u32,
  // The prior on a star's mass. A `highestMass` of 0 stands for the draw's own maximum.
  lowestMass: f32,
  highestMass: f32,
}

@group(0) @binding(2) var<storage, read> terms: array<Term>;
@group(0) @binding(3) var<storage, read> densities: array<Density>;

fn isKind(term: Term, kinds: u32) -> bool {
  return (KINDS & kinds) != 0 && (term.kind & kinds) != 0;
}

// L = ∫ f(M, R(M)) π(M) dM, with R linear between stars; or the same in Λ, which is linear over at most LAMBDA_STRETCH.
fn addStarIn(interval: MassInterval, ofTides: bool) {
  let stretch = (interval.high - interval.low) / ceil((interval.high - interval.low) / LAMBDA_STRETCH);
  var segment = segmentAt(interval, interval.low);
  var lighter = LineEnd();
  for (var mass = interval.low; lighter.point.x < interval.high;) {
    let value = valueIn(segment, mass);
    let heavier = LineEnd(vec3f(mass, select(value, exp(min(value, 80)), ofTides), 0), 0, 0);
    if (lighter.point.x > 0) {
      addLine(lighter, heavier, interval.logPrior + log(mass - lighter.point.x));
    }
    lighter = heavier;
    mass = min(interval.high, select(segment.heavier.x, mass + stretch, ofTides));
    segment = movedUp(segment, interval, mass);
  }
}

// llvmpipe silently ends every loop once an invocation has made 65,535 turns of any.
fn loopsStillRun() -> bool {
  var turns = 0u;
  for (var left = shape.rowWords | 4; left > 0; left >>= 1) {
    turns++;
  }
  return turns > 2;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(@builtin(global_invocation_id) id: vec3u) {
  // Neighbouring invocations take the same observation.
  drawIndex = id.x % shape.drawCount;
  let index = id.x / shape.drawCount;
  if (index >= arrayLength(&terms)) {
    return;
  }
  let term = terms[index];
  let result = rowStart() + shape.likelihoodStart + index;
  if (term.kind == ON_HOST || rows[rowStart() + ROW_STAGE] < f32(ENDS_EARLY) || rows[result] != 0) {
    return;
  }
  density = densities[term.density];
  hasRemainder = term.binary.chirpCount > 1;
  if (WIDE_CHIRP && hasRemainder) {
    remainder = densities[term.density + 1];
  }
  readIntervals(term.lowestMass, term.highestMass, term.kind != MASS_AND_RADIUS);
  if (isKind(term, BINARY)) {
    addBinary(term.binary);
  }
  for (var i = 0u; i < intervalCount; i++) {
    let interval = intervals[i];
    if (isKind(term, PULSAR)) {
      let ends = (vec2f(interval.low, interval.high) - term.numbers.x) / term.numbers.y;
      addTerm(interval.logPrior + logBetween(ends.x, ends.y));
    }
    if (isKind(term, MASS_AND_RADIUS | MASS_AND_LAMBDA)) {
      addStarIn(interval, term.kind == MASS_AND_LAMBDA);
    }
  }
  let value = select(NO_LIKELIHOOD, largestTerm + log(scaledSum), scaledSum > 0);
  // An ln L of 0 would mean that it is left to the host.
  rows[result] = select(0, select(value, 1e-20, value == 0), loopsStillRun());
}

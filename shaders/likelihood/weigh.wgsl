// ln L of one observation for one draw, an invocation: the device's form of src/compute/likelihood/terms. Follows the other files here.

// The kinds of observation. The kernel is built with the code of those alone that a job has, which are the bits of KINDS.
const ON_HOST: u32 = 0;
const PULSAR: u32 = 1;
const MASS_AND_RADIUS: u32 = 2;
const MASS_AND_LAMBDA: u32 = 4;
const BINARY: u32 = 8;
const CHIRAL_EFT: u32 = 16;
const PQCD: u32 = 32;
override KINDS: u32;

struct Term {
  binary: Binary,
  // For a pulsar, its mass and that mass's error; for chiral EFT, its last density; for pQCD, 1 if it tests the heaviest star's centre.
  numbers: vec4f,
  kind: u32,
  // Its place among the densities. A remainder's follows it.
  density: u32,
  // The first of the baryon densities at which it needs the matter, and of the numbers of its table.
  firstDensity: u32,
  firstValue: u32,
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

fn logOfTheory(term: Term) -> f32 {
  if (isKind(term, CHIRAL_EFT)) {
    return logWithinBand(term.firstDensity, term.firstValue, term.numbers.x);
  }
  let centre = pointAt(starStart(0)).xyz * vec3f(1, vec2f(1 / TEXTURE_UNIT));
  let heaviest = vec3f(rows[rowStart() + ROW_BARYONS] * (centre.y + centre.z) * exp(-centre.x), centre.yz);
  let matter = select(pointAt(densityStart(term.firstDensity)).xyz, heaviest, term.numbers.x == 1);
  let share = allowedShare(term.firstValue, matter.x, matter.y, matter.z);
  return select(NO_LIKELIHOOD, log(max(share, 1e-30)), share > 0);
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
  if (isKind(term, CHIRAL_EFT | PQCD)) {
    // The host has the matter of a draw that it built.
    let value = logOfTheory(term);
    rows[result] = select(0, min(value, -1e-20), rows[rowStart() + ROW_BARYONS] > 0);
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

// Follows one law of matter after another, from low pressure to high, and fills the draw's phases and cells on the way. Here, p
// and ε are in MeV/fm³, and n in fm⁻³. Follows laws.wgsl and rungs.wgsl.
//
// Each step in h is one cell. Cells widen by octaves, and a new phase, with narrow cells again, begins wherever a step would be
// too rough for a cubic.

// Further kinds of law. ln ε is linear in ln p, with the coefficient (d ln ε/d ln p).
const POWER_LAW: u32 = 4;
// `baseSoundSpeed` or `modelSoundSpeed` gives c_s² at each baryon density. The first has the coefficient (1 over the longest step
// in ln n across the onset of a particle, or 0), and the second (the longest step in n).
const BASE_FORMULA: u32 = 5;
const MODEL_FORMULA: u32 = 6;

// How the building stands. An EOS is CUT far above its stable stars, ENDED where sound reaches the speed of light if ENDS_ACAUSAL, and
// STALLED where its sound speed is too low for float32.
const BUILDING: u32 = 0;
const CUT: u32 = 1;
const ENDED: u32 = 2;
const STALLED: u32 = 3;
const REFUSED: u32 = 4;

override ENDS_ACAUSAL: bool;
// Below this dε/dp, sound outruns light by more than rounding.
const CAUSAL_SOFTNESS: f32 = 1 - 1e-6;
// Where dε/dp falls through 1 more slowly than this in ln h, float32 cannot place the end.
const LEAST_CROSSING: f32 = 0.3;

// Sixteen cells to an octave.
const CELL_SHIFT: u32 = 19;
// A step is as rough as a cubic allows if it raises ε + p or p by these shares, or if the cubic's ε errs by this one.
const MOST_RISE: f32 = 0.11;
const MOST_PRESSURE_RISE: f32 = 0.22;
const MOST_CELL_ERROR: f32 = 1e-5;
// A phase's first step aims at the first roughness, and is tried again if it is over the second.
const FIRST_ROUGHNESS: f32 = 0.36;
const MOST_FIRST_ROUGHNESS: f32 = 0.6;
// At the highest accuracy, a step counts as this much rougher.
const HIGH_FINENESS: f32 = 1.6;
// Below this h, a polytrope that reaches the vacuum is evaluated, and not stepped. Its cells need no watching anywhere.
const SURFACE_FORMULA: f32 = 0.004;
// A phase of a wavy formula ends once dε/dp has been above the first, and has fallen by the second. The stars' steps go by a phase's
// mean softness, and would otherwise stride over a narrow dip in the sound speed.
const SOFT_MATTER: f32 = 8;
const STIFFENING: f32 = 2;
// As a share of h.
const NARROWEST_CELL: f32 = 2e-6;
// No stable star of causal matter has a central h near the first, and few of any other beyond the second.
const CAUSAL_CUT: f32 = 1.25;
const ACAUSAL_CUT: f32 = 2.5;

// What all the draws of a command share.
struct Foundation {
  // The large jumps of the matter that the model stands on, and the stars that a scan adds there.
  jumps: vec4f,
  addedStars: array<vec4f, 16>,
  addedCount: u32,
  // Its phases come first in `phases`, and its cells in the texture. Then each draw has room for so many.
  phaseCount: u32,
  phasesEach: u32,
  cellCount: u32,
  cellsEach: u32,
  parameterWords: u32,
  hasCrust: u32,
  lowest: f32,
  // The log-enthalpy from which its sound outruns light.
  acausal: f32,
}

@group(0) @binding(3) var<storage, read_write> phases: array<Phase>;
@group(0) @binding(4) var<uniform> foundation: Foundation;
@group(0) @binding(5) var cellsOut: texture_storage_2d<rgba32float, write>;

struct Point {
  h: f32,
  // p, ε and n.
  matter: vec3f,
  // dε/dp
  softness: f32,
  particles: u32,
}

struct Law {
  kind: u32,
  coefficients: vec4f,
  start: vec3f,
}

struct Step {
  width: f32,
  rise: vec3f,
  endSoftness: f32,
  roughness: f32,
}

// Where the building has got to.
var<private> at: Point;
var<private> state: u32;
var<private> phaseCount: u32;
var<private> cellCount: u32;
var<private> acausal: f32;
var<private> greatestSoftness: f32;
// The h and ε from which the rise of ε is counted, to tell where matter is soft.
var<private> softMark: vec2f;

// A formula sets this to tell which particles are present. Where it changes, c_s² has a kink.
var<private> particles: u32;

// The host builds the draw, and says what is wrong with it.
fn refuseUnless(holds: bool) {
  state = select(REFUSED, state, holds);
}

fn firstPhase() -> u32 {
  return foundation.phaseCount + drawIndex * foundation.phasesEach;
}

fn addPhase(phase: Phase) {
  phases[firstPhase() + min(phaseCount, foundation.phasesEach - 1)] = phase;
  phaseCount++;
}

fn softnessAt(law: Law, matter: vec3f) -> f32 {
  let c = law.coefficients;
  let overRatio = (matter.x + matter.y) / matter.x;
  switch (law.kind) {
    case SOUND_SPEED: { return linearSoftness(c, matter.y - law.start.y); }
    case ADIABATIC_INDEX: { return min(1e6, inverseIndex(c, matter.x / law.start.x) * overRatio); }
    case POWER_LAW: { return c.x * (overRatio - 1); }
    case BASE_FORMULA: { return 1 / max(1e-6, baseSoundSpeed(matter.z)); }
    case MODEL_FORMULA: { return 1 / max(1e-6, modelSoundSpeed(matter.z)); }
    default: { return (1 - c.x) * overRatio; }
  }
}

// d(p, ε, n)/dh
fn matterSlope(matter: vec3f, softness: f32) -> vec3f {
  let w = matter.x + matter.y;
  return vec3f(w, w * softness, matter.z * softness);
}

fn stepAlong(law: Law, width: f32) -> Step {
  let w = at.matter.x + at.matter.y;
  let growth = expm1(width);
  var rise = vec3f();
  var error = 0.0;
  if (law.kind == SURFACE_POLYTROPE && at.h < SURFACE_FORMULA) {
    // p = c.y θ^{c.z}, with θ = e^h − 1.
    let theta = expm1(at.h + width);
    let p = law.coefficients.y * pow(theta, law.coefficients.z);
    let restMass = law.coefficients.z * p / theta;
    let end = vec3f(p, restMass * (1 + theta) - p, restMass / BARYON_MEV);
    return Step(width, end - at.matter, softnessAt(law, end), 0);
  } else if (law.kind == POLYTROPE || law.kind == SURFACE_POLYTROPE) {
    let kappa = law.coefficients.x;
    let r = at.matter.x / w;
    let ofPressure = polytropeGrowth(kappa, min(growth / r, 1));
    let ratioRise = (kappa - r) * growth / (1 + growth);
    let ofSum = (ofPressure * r - ratioRise) / (r + ratioRise);
    rise = vec3f(at.matter.x * ofPressure, w * ofSum - at.matter.x * ofPressure, at.matter.z * (ofSum - growth) / (1 + growth));
  } else {
    // RK4. A trial that is far too long is held back, so that it stays finite.
    var k = matterSlope(at.matter, at.softness);
    let start = k.y;

    var bend = k.y;
    rise = k;
    for (var stage = 1u; stage < 4; stage++) {
      let trial = at.matter + min(select(0.5, 1, stage == 3) * width * k, vec3f(w, w, at.matter.z));
      k = matterSlope(trial, softnessAt(law, trial));
      rise += select(2.0, 1.0, stage == 3) * k;
      bend += select(-1.0, 1.0, stage == 3) * k.y;
    }
    rise *= width / 6;
    // The cubic's error follows from the third derivative of ε + p. At a kink, that may seem to vanish.
    error = 0.032 * width * max(abs(bend), select(0, 8 * abs(k.y - start), particles != at.particles)) / w;
  }
  let ofPressure = select(rise.x / (MOST_PRESSURE_RISE * max(at.matter.x, 1e-20)), 0, law.kind == SOUND_SPEED);
  let fineness = select(1, HIGH_FINENESS, settings.tolerances[MASS].x < 5e-5);
  let ofOnset = select(0, rise.z * law.coefficients.x / max(at.matter.z, 1e-20), law.kind == BASE_FORMULA && particles != at.particles);
  let ofDensity = select(ofOnset, rise.z / max(law.coefficients.x, 1e-20), law.kind == MODEL_FORMULA);
  let roughness = max(max((rise.x + rise.y) / (MOST_RISE * w), max(ofPressure, ofDensity)), pow(max(error / MOST_CELL_ERROR, 1e-9), 0.3333));
  return Step(width, rise, softnessAt(law, at.matter + min(rise, vec3f(w, w, at.matter.z))), select(min(fineness * roughness, 10), 0, law.kind == SURFACE_POLYTROPE));
}

// The point within a step at which the first of p, ε and n reaches its limit, from the cubics through the step's ends.
fn pointWithin(law: Law, step: Step, limits: vec3f) -> Point {
  let first = step.width * matterSlope(at.matter, at.softness);
  let last = step.width * matterSlope(at.matter + step.rise, step.endSoftness);
  let third = first + last - 2 * step.rise;
  let second = step.rise - first - third;
  let wanted = clamp(limits - at.matter, vec3f(), step.rise);
  var shares = wanted / step.rise;
  for (var round = 0; round < 3; round++) {
    shares -= (shares * (first + shares * (second + shares * third)) - wanted) / (first + shares * (2 * second + 3 * shares * third));
  }
  let t = clamp(min(shares.x, min(shares.y, shares.z)), 0, 1);
  let matter = at.matter + t * (first + t * (second + t * third));
  return Point(at.h + t * step.width, matter, softnessAt(law, matter), particles);
}

fn moveTo(next: Point) {
  if (acausal == NO_LIMIT && next.softness < CAUSAL_SOFTNESS) {
    acausal = mix(at.h, next.h, clamp((at.softness - 1) / max(at.softness - next.softness, 1e-9), 0, 1));
  }
  at = next;
  greatestSoftness = max(greatestSoftness, at.softness);
  // In soft matter, one rung of the ladder would span several such rises in ε.
  let rise = at.matter.y / softMark.y - 1;
  if (rise > DENSITY_STEP * 0.75) {
    if (at.h > CRUST_ENTHALPY && rise * (WIDE_RATIO - 1) * softMark.x > SOFT * DENSITY_STEP * (at.h - softMark.x)) {
      addToScan(softMark.x);
    }
    softMark = vec2f(at.h, at.matter.y);
  }
}

// The pressure within a step at which sound reaches the speed of light, by false position; or NO_LIMIT.
fn causalPressure(law: Law, step: Step) -> f32 {
  // A peak of the sound speed may lie within the step.
  refuseUnless(at.softness > 1.01 || step.endSoftness <= at.softness);
  if (step.endSoftness >= CAUSAL_SOFTNESS) {
    return NO_LIMIT;
  }
  refuseUnless(at.h > 1 || (at.softness - step.endSoftness) * at.h > LEAST_CROSSING * step.width);
  var low = vec2f(at.matter.x, max(at.softness - 1, 0));
  var high = vec2f(at.matter.x + step.rise.x, step.endSoftness - 1);
  var pressure = low.x;
  for (var round = 0; round < 4; round++) {
    pressure = mix(low.x, high.x, low.y / max(low.y - high.y, 1e-12));
    let found = vec2f(pressure, pointWithin(law, step, vec3f(pressure, NO_LIMIT, NO_LIMIT)).softness - 1);
    low = select(low, found, found.y >= 0);
    high = select(found, high, found.y >= 0);
  }
  return mix(low.x, high.x, low.y / max(low.y - high.y, 1e-12));
}

// Follows a law from `at` until p, ε or n reaches its limit. `kind` must be a constant, so that each call has its own code alone.
// src/gpu/formula-code.ts copies it for each formula, along with the functions whose first parameter is a law.
fn follow(kind: u32, coefficients: vec4f, ownLimits: vec3f) {
  let law = Law(kind, coefficients, at.matter);
  var limits = ownLimits;
  let isSurface = kind == SURFACE_POLYTROPE;
  var width = SURFACE_OCTAVE / 16;
  if (!isSurface) {
    moveTo(Point(at.h, at.matter, softnessAt(law, at.matter), particles));
    let byPressure = select(MOST_PRESSURE_RISE * at.matter.x / (at.matter.x + at.matter.y), 1, kind == SOUND_SPEED);
    width = FIRST_ROUGHNESS * min(MOST_RISE / (1 + at.softness), byPressure);
  }
  var hasEnded = any(at.matter >= limits);
  if (ENDS_ACAUSAL && state == BUILDING && !hasEnded && !isSurface && at.softness < CAUSAL_SOFTNESS) {
    state = ENDED;
  }
  while (state == BUILDING && !hasEnded) {
    let floor = at;
    let scale = (cellStart(1, CELL_SHIFT) - 1) / width;
    let firstCell = foundation.cellCount + drawIndex * foundation.cellsEach + cellCount;
    var cell = 0u;
    var step: Step;
    var softest = at.softness;
    while (state == BUILDING && !hasEnded) {
      let span = cellStart(cell + 1, CELL_SHIFT) - cellStart(cell, CELL_SHIFT);
      step = stepAlong(law, span / scale);
      refuseUnless(cellCount < foundation.cellsEach);
      softest = max(softest, at.softness);
      let leavesSoftMatter = kind == MODEL_FORMULA && at.h > USUAL_START && softest > max(SOFT_MATTER, STIFFENING * at.softness);
      if (step.roughness > select(1, MOST_FIRST_ROUGHNESS, cell == 0) || state != BUILDING || leavesSoftMatter) {
        break;
      }
      let end = at.matter + step.rise;
      let cubic = cubicOf(at.matter.x, step.rise.x / span, span, (at.matter.x + at.matter.y) / scale, (end.x + end.y) / scale);
      textureStore(cellsOut, texelOf(firstCell + cell), TEXTURE_UNIT * cubic);
      if (ENDS_ACAUSAL && !(isSurface && at.h < SURFACE_FORMULA)) {
        limits.x = min(limits.x, causalPressure(law, step));
      }
      recordWithin(law, step, limits);
      cell++;
      cellCount++;
      hasEnded = any(end >= limits);
      if (!hasEnded) {
        moveTo(Point(floor.h + (cellStart(cell, CELL_SHIFT) - 1) / scale, end, step.endSoftness, particles));
        state = select(state, CUT, state == BUILDING && at.h > select(ACAUSAL_CUT, CAUSAL_CUT, acausal == NO_LIMIT && nextDensity == NO_LIMIT));
      }
    }
    // The last cell may reach beyond the law's end. The next phase cuts it off.
    if (hasEnded) {
      moveTo(pointWithin(law, step, limits));
      state = select(state, ENDED, ENDS_ACAUSAL && state == BUILDING && limits.x < ownLimits.x && at.matter.x > limits.x * (1 - 1e-6));
    }
    if (at.h > floor.h) {
      let mean = log(at.matter.y / max(floor.matter.y, 1e-20)) / (at.h - floor.h);
      let softness = select(max(mean, at.softness * (1 + at.matter.x / at.matter.y)), 0, isSurface);
      addPhase(Phase(floor.h, scale, cellStart(cell, CELL_SHIFT) * JUST_BELOW, firstCell, CELL_SHIFT, softness));
    }
    width = step.width * FIRST_ROUGHNESS / max(step.roughness, FIRST_ROUGHNESS);
    if (state == BUILDING && !hasEnded && width < NARROWEST_CELL * at.h) {
      state = STALLED;
    }
  }
}

// A first-order phase transition. The baryons' chemical potential (ε + p)/n stays.
fn jumpTo(energy: f32) {
  if (energy > LARGE_JUMP * at.matter.y) {
    addJump(at.h);
  }
  at.matter = vec3f(at.matter.x, energy, at.matter.z * (at.matter.x + energy) / (at.matter.x + at.matter.y));
  softMark = vec2f(at.h, energy);
  recordJump();
}

// Makes the star kernel's centres from central log-enthalpies. Follows matter.wgsl.

// An invocation takes so many neighbouring stars, which mostly share a run.
const CENTRES_EACH: u32 = 16;

// Neighbouring stars of one EOS and one step.
struct StarRun {
  end: u32,
  firstPhase: u32,
  lastPhase: u32,
  step: f32,
}

@group(0) @binding(0) var<storage, read> enthalpies: array<f32>;
@group(0) @binding(1) var<storage, read> starRuns: array<StarRun>;
@group(0) @binding(2) var<storage, read_write> centres: array<Centre>;
// In x, the place among all the runs' stars of the first of `enthalpies`.
@group(0) @binding(3) var<uniform> offset: vec4u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn makeCentres(@builtin(global_invocation_id) id: vec3u) {
  _ = cells;
  let first = id.x * CENTRES_EACH;
  var low = 0u;
  for (var high = arrayLength(&starRuns) - 1; low < high;) {
    let middle = (low + high) / 2;
    let isPast = starRuns[middle].end <= offset.x + first;
    low = select(low, middle + 1, isPast);
    high = select(middle, high, isPast);
  }
  let end = min(first + CENTRES_EACH, arrayLength(&enthalpies));
  for (var star = first; star < end; low++) {
    let run = starRuns[low];
    var phase = run.lastPhase;
    // The enthalpies for which `phase` holds.
    var within = vec2f(1, 0);
    for (; star < min(end, run.end - offset.x); star++) {
      let enthalpy = enthalpies[star];
      let lowered = enthalpy * (1 - SMALLEST_CORE);
      if (!(within.x < lowered && enthalpy <= within.y)) {
        phase = phaseOf(run.firstPhase, run.lastPhase, enthalpy);
        within = vec2f(phases[phase].floor, select(phases[min(phase + 1, run.lastPhase)].floor, 1e30, phase == run.lastPhase));
      }
      centres[star] = Centre(enthalpy, run.step, phase);
    }
  }
}

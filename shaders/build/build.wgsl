// Builds one draw an invocation, from its parameters: its phases, its cells and its first scan. Follows march.wgsl.
//
// The model's file of shaders/models defines `buildModel`, which follows its laws. That of a base whose parameters are drawn too
// defines `buildBase`. src/gpu/shaders.ts supplies whichever of their functions they lack.

// For each draw: h, p, ε, n and dε/dp where it leaves the foundation, and then its parameters. An h below 0 is for the host.
const JOIN_WORDS: u32 = 5;
@group(0) @binding(6) var<storage, read> parameters: array<f32>;

fn parameter(index: u32) -> f32 {
  return parameters[drawIndex * foundation.parameterWords + JOIN_WORDS + index];
}

// Takes the foundation up to `at`.
fn leaveFoundation() {
  for (var i = 0u; i < foundation.phaseCount && phases[i].floor < at.h; i++) {
    addPhase(phases[i]);
  }
  for (var i = 0u; i < foundation.addedCount && foundation.addedStars[i / 4][i % 4] < at.h; i++) {
    addToScan(foundation.addedStars[i / 4][i % 4]);
  }
  for (var i = 0u; i < MOST_JUMPS && foundation.jumps[i] > 0 && foundation.jumps[i] < at.h; i++) {
    addJump(foundation.jumps[i]);
  }
  recordFoundation();
  acausal = select(NO_LIMIT, foundation.acausal, foundation.acausal < at.h);
  refuseUnless(!ENDS_ACAUSAL || acausal == NO_LIMIT);
  softMark = vec2f(at.h, max(at.matter.y, 1e-20));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn build(@builtin(global_invocation_id) id: vec3u) {
  drawIndex = id.x;
  if (drawIndex >= shape.drawCount) {
    return;
  }
  let join = drawIndex * foundation.parameterWords;
  at = Point(parameters[join], vec3f(parameters[join + 1], parameters[join + 2], parameters[join + 3]), parameters[join + 4], 0);
  refuseUnless(at.h >= 0);
  buildBase();
  rows[rowStart() + ROW_BARYONS] = select(1 / BARYON_MEV, at.matter.z * exp(at.h) / (at.matter.x + at.matter.y), at.h > 0);
  buildModel();
  recordEnd();
  var count = MOST_SAMPLES + 1;
  if (state < STALLED && phaseCount <= foundation.phasesEach) {
    count = placeFirstScan(at.h, foundation.lowest);
  }
  rows[rowStart() + ROW_ACAUSAL] = select(select(acausal, NO_LIMIT, ENDS_ACAUSAL), -1, state == ENDED);
  draws[drawIndex].stage = select(NEEDS_HOST, FRESH, count <= MOST_SAMPLES && loopsStillRun());
  draws[drawIndex].queuedCount = count;
  draws[drawIndex].jumps = jumps;
  draws[drawIndex].firstPhase = firstPhase();
  draws[drawIndex].lastPhase = firstPhase() + phaseCount - 1;
  draws[drawIndex].lowest = foundation.lowest;
  draws[drawIndex].highest = at.h;
  draws[drawIndex].isCut = u32(state == CUT);
  draws[drawIndex].hasCrust = foundation.hasCrust;
}

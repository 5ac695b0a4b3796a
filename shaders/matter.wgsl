// Reads the matter from its cells. Follows cells.wgsl.

@group(0) @binding(11) var<storage, read> phases: array<Phase>;
@group(0) @binding(12) var cells: texture_2d<f32>;

struct Matter {
  p: f32,
  // ε + p
  w: f32,
  // The same, but safe to divide by: where matter thins out within one step, its middle value may be 0.
  divisor: f32,
  // p/(ε + p)
  ratio: f32,
}

fn matterAt(phase: Phase, h: f32) -> Matter {
  let above = min((h - phase.floor) * phase.scale, phase.top - 1);
  let cell = (bitcast<u32>(1 + above) - BITS_OF_ONE) >> phase.shift;
  let c = textureLoad(cells, texelOf(phase.firstCell + cell), 0);
  let d = above - (cellStart(cell, phase.shift) - 1);
  let w = phase.scale * (c.y + d * (2 * c.z + 3 * d * c.w));
  let p = c.x + d * (c.y + d * (c.z + d * c.w));
  // p = ∫ w dh, and w rises with h, so p/w ≤ h. That bounds the ratio's error where the matter thins out.
  return Matter(p, w, w, clamp(p / max(w, 1e-30), 0, h));
}

// Which of an EOS's phases holds a star's centre.
fn phaseOf(first: u32, last: u32, enthalpy: f32) -> u32 {
  var phase = last;
  while (phase > first && phases[phase].floor >= enthalpy * (1 - SMALLEST_CORE)) {
    phase--;
  }
  return phase;
}

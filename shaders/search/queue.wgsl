// The queue of stars that the planners fill, and that the star kernel solves. Follows matter.wgsl and draw.wgsl.

// The star kernel's `centres`, `dispatch` and `results`.
@group(0) @binding(4) var<storage, read_write> centres: array<Centre>;
@group(0) @binding(5) var<storage, read_write> dispatch: array<atomic<u32>, 4>;
@group(0) @binding(6) var<storage, read> results: array<f32>;

// Room for `count` stars in the queue. Their place depends on the other draws, and their results do not.
fn reserve(count: u32) -> u32 {
  let first = atomicAdd(&dispatch[3], count);
  atomicMax(&dispatch[0], (first + count + WORKGROUP_SIZE - 1) / WORKGROUP_SIZE);
  return first;
}

fn enqueue(slot: u32, enthalpy: f32, step: f32) {
  centres[slot] = Centre(enthalpy, step, phaseOf(draws[drawIndex].firstPhase, draws[drawIndex].lastPhase, enthalpy));
}

fn solvedValue(slot: u32, column: u32) -> f32 {
  return results[column * arrayLength(&centres) + slot];
}

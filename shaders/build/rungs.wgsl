// The first scan of a draw that is built here: an even ladder of central log-enthalpies, with more stars on and above each jump
// and in soft matter, as in src/physics/search/scan.ts. Follows search/draw.wgsl.

@group(0) @binding(7) var<storage, read_write> requestedEnthalpies: array<f32>;

// Those large enough to bend the sequence; 0 where there are fewer.
var<private> jumps: vec4f;
var<private> jumpCount: u32;
// Until the ladder is known, the further stars wait among the draw's samples, in rising order.
var<private> addedCount: u32;

fn addToScan(enthalpy: f32) {
  let first = drawIndex * MOST_SAMPLES;
  var place = min(addedCount, MOST_SAMPLES - 1);
  for (; place > 0 && samples[first + place - 1].enthalpy > enthalpy; place--) {
    samples[first + place].enthalpy = samples[first + place - 1].enthalpy;
  }
  samples[first + place].enthalpy = enthalpy;
  addedCount++;
}

fn addJump(enthalpy: f32) {
  // FXC, a compiler of Windows, cannot write to a vector at a variable index.
  jumps = select(jumps, vec4f(enthalpy), vec4u(0, 1, 2, 3) == vec4u(min(jumpCount, MOST_JUMPS - 1)));
  jumpCount++;
  addToScan(enthalpy);
  for (var i = 0u; i < 4; i++) {
    addToScan(enthalpy * ABOVE_JUMP[i]);
  }
}

// Gives the number of stars, which is over MOST_SAMPLES if they do not fit.
fn placeFirstScan(highest: f32, lowest: f32) -> u32 {
  let first = drawIndex * MOST_SAMPLES;
  let inCore = select(vec4f(1), jumps, jumps > vec4f(CRUST_ENTHALPY));
  let low = min(min(USUAL_START, highest / 2), BELOW_JUMP * min(min(inCore.x, inCore.y), min(inCore.z, inCore.w)));
  let high = min(highest, USUAL_END);
  // Where the EOS ends, two stars show whether the mass is still rising.
  let beside = select(high, high / BESIDE_END, high == highest);
  var rung = low;
  var added = 0u;
  var count = 0u;
  var last = 0.0;
  while (last < high) {
    let next = select(high, samples[first + min(added, MOST_SAMPLES - 1)].enthalpy, added < addedCount);
    let h = min(next, rung);
    if (next < rung) {
      added++;
    } else {
      rung = select(select(beside, high, rung >= beside), rung * WIDE_RATIO, rung * WIDE_RATIO < high / LAST_RUNG);
    }
    // Stars that float32 cannot tell apart would show turns that are only noise. Of two such, a jump's stays, or else the upper.
    let isDistinct = h >= last * (1 + DISTINCT);
    if (h >= low && (isDistinct || h == high || !any(jumps == vec4f(last)))) {
      count += u32(isDistinct);
      requestedEnthalpies[first + min(count, MOST_SAMPLES) - 1] = h;
      last = h;
    }
  }
  return select(MOST_SAMPLES + 1, count, addedCount <= MOST_SAMPLES && jumpCount <= MOST_JUMPS && count > 2 && low >= lowest);
}

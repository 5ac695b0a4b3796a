// Pieces p ∝ n^Γ. The parameters are n₀, Γ₁, n₁, Γ₂ and so on. The breaks are taken in rising order, and those of absent pieces lie beyond the end.

// Softer pieces are all but jumps, and are left to the host.
const LEAST_INDEX: f32 = 0.02;

fn reach() -> vec3f {
  return vec3f(NO_LIMIT, NO_LIMIT, parameter(0));
}

// The break that has so many others below it. Of two that are equal, the first counts as the lower.
fn sortedBreak(rank: u32) -> f32 {
  var found = POLYTROPES_END;
  for (var i = 1u; i < u32(MOST_PIECES); i++) {
    let own = parameter(2 * i);
    var below = 0u;
    for (var j = 1u; j < u32(MOST_PIECES); j++) {
      below += u32(parameter(2 * j) < own || (parameter(2 * j) == own && j < i));
    }
    found = select(found, own, below == rank);
  }
  return found;
}

fn buildModel() {
  var start = parameter(0);
  for (var piece = 0u; piece < u32(MOST_PIECES) && start < POLYTROPES_END; piece++) {
    let gamma = parameter(2 * piece + 1);
    let end = sortedBreak(piece);
    refuseUnless(gamma > LEAST_INDEX && gamma < 20 && end > 1.0001 * start && (end < 0.99 * POLYTROPES_END || end > 1e8 || piece + 1 == u32(MOST_PIECES)));
    follow(POLYTROPE, vec4f(1 - 1 / max(gamma, LEAST_INDEX), 0, 0, 0), vec3f(NO_LIMIT, NO_LIMIT, min(end, POLYTROPES_END)));
    start = end;
  }
}

// The normal distribution: the device's form of src/physics/normal.ts.

const LOG_ROOT_TWO_PI: f32 = 0.918938533;

// ln P(Z > z), by the series of the normal distribution near its middle, and Laplace's continued fraction beyond.
fn logTail(z: f32) -> f32 {
  let size = abs(z);
  let near = min(size, 2);
  var fraction = max(size, 2);
  var series = 1.0;
  for (var n = 16.0; n > 0; n -= 1) {
    fraction = max(size, 2) + n / fraction;
    series = 1 + series * near * near / (2 * n + 1);
  }
  let logNormal = -size * size / 2 - LOG_ROOT_TWO_PI;
  let outer = select(logNormal - log(fraction), log(0.5 - exp(-near * near / 2 - LOG_ROOT_TWO_PI) * near * series), size < 2);
  return select(outer, log(1 - exp(max(outer, -80))), z < 0);
}

// ln P(low < Z < high)
fn logBetween(low: f32, high: f32) -> f32 {
  let ends = select(vec2f(low, high), vec2f(-high, -low), low + high < 0);
  let outer = logTail(ends.x);
  return outer + log(max(1 - exp(clamp(logTail(ends.y) - outer, -80, 0)), 1e-7));
}

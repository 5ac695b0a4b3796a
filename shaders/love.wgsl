// The Love numbers, from the tides on a star's surface.

// G = ₂F₁(l/2, (l − 1)/2; l + 3/2; t), and t dG/dt.
fn decayingSeries(l: f32, t: f32) -> vec2f {
  var sums = vec2f(1, 0);
  var term = 1.0;
  for (var n = 0.0; n < 14; n += 1) {
    term *= t * ((l / 2 + n) * ((l - 1) / 2 + n) / ((l + 1.5 + n) * (n + 1)));
    sums += term * vec2f(1, n + 1);
  }
  return sums;
}

// k_l, for l up to 4, from the compactness C and z = y − l, as src/physics/exterior.ts derives it.
fn loveNumber(l: f32, C: f32, z: f32) -> f32 {
  let t = (C / (1 - C)) * (C / (1 - C));
  let G = decayingSeries(l, t);
  let dF = -(l - 2) * (l - 3) / (4 * l - 2) * t;
  let growing = l * C + 2 * t / (1 - t) - 2 * dF / (1 + dF);
  let decaying = l + 1 + 2 * t / (1 - t) + 2 * G.y / G.x;
  var scale = (1 - 2 * C) * (1 - 2 * C) * (1 - C);
  for (var order = 2.0; order < l; order += 1) {
    scale *= (1 - C) * (1 - C);
  }
  return scale * (1 + dF) * (growing - z * (1 - C)) / (2 * G.x * ((l + z) * (1 - C) + decaying));
}

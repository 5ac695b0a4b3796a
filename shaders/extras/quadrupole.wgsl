// The spin-induced quadrupole (Hartle 1967), as −QM/J².
//
// Hartle's h₂ and v₂ are a²e^{−N}ω̄² times H and xV. His regular solutions lie on a line, V = ρH + σ, so two numbers carry them
// all, and nothing grows. With D = d/d ln a, G = xW/S², u = D ln ω̄ = xv, α = S²u²/6 and β = 2x(E + P)/3:
//
//   Dv = (u + 4)(E + P)/S² − v(u + 3 + 2/S)
//   Dρ = ρ (2G − 2/S − (E + P − 2q − 2ρ)/W) − 2W/S²
//   Dσ = −σ (2 + 2u − 2G + 2/S − 2ρ/W) + (1 + G)(α + β)/x − ρ (G(α + β) + (β − α)/2xW)

// (v, ρ, σ)
alias Quadrupole = vec3f;

fn quadrupoleStart(centre: Matter, at: Local, fall: f32) -> Quadrupole {
  let mean = (2 * centre.w + 5 * (at.E + at.P)) / 7;
  return vec3f(0.8 * mean, -at.W / 2, mean / 6);
}

fn quadrupoleSlope(y: Quadrupole, at: Local) -> Quadrupole {
  let rho = y.y;
  let u = at.x * y.x;
  let sum = at.E + at.P;
  let overF = at.overS * at.overS;
  let G = at.x * at.W * overF;
  // α and β over x.
  let alpha = at.S * at.S * u * y.x / 6;
  let beta = 2 * sum / 3;
  let sources = (1 + G) * (alpha + beta) - rho * (G * at.x * (alpha + beta) + (beta - alpha) * at.overW / 2);
  return at.pace * vec3f(
    (u + 4) * sum * overF - y.x * (u + 3 + 2 * at.overS),
    rho * (2 * G - 2 * at.overS - (sum - 2 * at.q - 2 * rho) * at.overW) - 2 * at.W * overF,
    sources - y.z * (2 + 2 * u - 2 * G + 2 * at.overS - 2 * rho * at.overW),
  );
}

// Outside, H = j (1/C + 1) + K Q₂² and xV = −j + 2CK Q₂¹/S, with j = (Su/6)². Both Legendre functions are series in
// t = C²/(1 − C)², as their closed forms cancel for a light star.
// Gives j, KC⁴/j, and H.
fn quadrupoleOutside(y: Quadrupole, edge: Edge) -> vec3f {
  let C = edge.C;
  let t = (C / (1 - C)) * (C / (1 - C));
  var sum = 0.0;
  for (var n = 24.0; n >= 0; n -= 1) {
    sum = sum * t + 3 / (2 * n + 5);
  }
  // Each over C⁴.
  let first = 2 * (1 / (1 - t) - sum) / ((1 - C) * (1 - C) * (1 - C) * (1 - C));
  let second = 1.6 * decayingSeries(2, t).x / (C * (1 - C) * (1 - 2 * C));
  let j = (edge.S * edge.x * y.x / 6) * (edge.S * edge.x * y.x / 6);
  let rho = edge.x * y.y;
  let amplitude = (edge.x * y.z / j + 1 + rho * (1 + 1 / C)) / (first - rho * second);
  return vec3f(j, amplitude, j * (1 / C + 1 + amplitude * second));
}

fn quadrupoleValue(y: Quadrupole, edge: Edge) -> f32 {
  return 1 + 1.6 * quadrupoleOutside(y, edge).y;
}

// A Gaussian process for φ = ln(c_s²/(1 − c_s²)): the device's form of src/physics/eos/models/gaussian-process.ts, which has its equations. The
// parameters are ℓ, σ², the mean's c_s², n₀, and the z_j.

var<private> overLength: f32;
var<private> firstDensity: f32;
var<private> amplitude: f32;
var<private> meanPhi: f32;
// φ₀ − m − f(n₀)
var<private> miss: f32;

fn reach() -> vec3f {
  return vec3f(NO_LIMIT, NO_LIMIT, parameter(3));
}

fn noiseAt(density: f32) -> f32 {
  let place = (density - firstDensity) * overLength / GP_SPACING + GP_MARGIN;
  let first = clamp(ceil(place) - GP_NEAR, 0, GP_NORMALS - 2 * GP_NEAR);
  var sum = 0.0;
  for (var j = 0u; j < u32(2 * GP_NEAR); j++) {
    let distance = GP_SPACING * (place - first - f32(j));
    sum += parameter(4 + u32(first) + j) * exp(-min(distance * distance, 80));
  }
  return amplitude * sum;
}

fn modelSoundSpeed(density: f32) -> f32 {
  let distance = (density - firstDensity) * overLength;
  let phi = meanPhi + noiseAt(density) + miss * exp(-min(distance * distance / 2, 80));
  return 1 / (1 + exp(-clamp(phi, -40, 40)));
}

fn buildModel() {
  firstDensity = parameter(3);
  refuseUnless(parameter(1) >= 0 && parameter(2) > 1e-4 && parameter(2) < 0.9999 && at.softness > 1.0001);
  refuseUnless(firstDensity > 0.011 && firstDensity < 0.999);
  refuseUnless(parameter(0) * GP_SPACING * (GP_NORMALS - 1 - 2 * GP_MARGIN) > 1.0001 * (GP_END - firstDensity));
  overLength = 1 / parameter(0);
  amplitude = GP_AMPLITUDE * sqrt(max(parameter(1), 1e-30));
  meanPhi = log(parameter(2) / (1 - parameter(2)));
  miss = -log(at.softness - 1) - meanPhi - noiseAt(firstDensity);
  follow(MODEL_FORMULA, vec4f(0.3 * parameter(0), 0, 0, 0), vec3f(NO_LIMIT, NO_LIMIT, GP_END));
}

// p = Kρ^Γ, with G = c = M☉ = 1. The parameters are K and Γ.

fn buildModel() {
  let gamma = parameter(1);
  let n = gamma / (gamma - 1);
  // Softer matter needs finer cells, and a scan that begins lower.
  refuseUnless(gamma >= 1.6 && gamma < 5 && parameter(0) > 1e-2 && parameter(0) < 1e8);
  let reference = SOLAR_UNIT * exp(-n * log(n) - log(parameter(0)) / (gamma - 1));
  follow(SURFACE_POLYTROPE, vec4f(1 / n, reference, n, 0), vec3f(NO_LIMIT));
}

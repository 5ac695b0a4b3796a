// Three polytropes. The parameters are log₁₀ p₁, which has set where they meet the crust, and Γ₁, Γ₂ and Γ₃.

fn buildModel() {
  // Each ends at a rest-mass density, in g/cm³.
  let ends = vec3f(5.0118723e14, 1e15, 1e17);
  for (var piece = 0u; piece < 3; piece++) {
    let gamma = parameter(1 + piece);
    refuseUnless(gamma > 0.5 && gamma < 20);
    follow(POLYTROPE, vec4f(1 - 1 / gamma, 0, 0, 0), vec3f(NO_LIMIT, NO_LIMIT, ends[piece] / BARYON_CGS));
  }
}

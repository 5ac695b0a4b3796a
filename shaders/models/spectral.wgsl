// ln Γ is a cubic in ln(p/p₀), whose coefficients are the parameters.

fn buildModel() {
  jumpTo(SPECTRAL_ENERGY);
  let limits = vec3f(at.matter.x * exp(SPECTRAL_EXTENT), NO_LIMIT, at.matter.z * exp(SPECTRAL_GROWTH));
  follow(ADIABATIC_INDEX, vec4f(parameter(0), parameter(1), parameter(2), parameter(3)), limits);
}

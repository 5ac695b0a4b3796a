// A jump in ε, and then a constant sound speed. The parameters are the jump's pressure, its size and c_s².

fn reach() -> vec3f {
  return vec3f(parameter(0), NO_LIMIT, NO_LIMIT);
}

fn buildModel() {
  refuseUnless(parameter(1) >= 0 && parameter(1) < 1e5 && parameter(2) > 1e-3);
  // The host ends such an EOS below its jump.
  refuseUnless(!ENDS_ACAUSAL || parameter(2) <= 1);
  jumpTo(at.matter.y + parameter(1));
  follow(SOUND_SPEED, vec4f(1 / parameter(2), 0, 0, 0), vec3f(at.matter.x * exp(20.0), NO_LIMIT, NO_LIMIT));
}

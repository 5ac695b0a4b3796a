// Self-bound matter, ε = 4B + 3p.

fn buildModel() {
  let energy = 4 * parameter(0);
  refuseUnless(energy > 1e-3 && energy < 1e6);
  at.matter = vec3f(0, energy, energy / BARYON_MEV);
  softMark.y = energy;
  recordJump();
  follow(SOUND_SPEED, vec4f(3, 0, 0, 0), vec3f(NO_LIMIT));
}

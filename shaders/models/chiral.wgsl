// A power law from the crust, and a polytrope within a band of chiral EFT. Their two indices come last among the parameters. As a base, it is
// followed as far as the model's `reach`.

fn buildBase() {
  let limits = reach();
  refuseUnless(all(at.matter * 1.001 < limits));
  leaveFoundation();
  for (var piece = 0u; piece < 2 && all(at.matter < limits); piece++) {
    let gamma = parameter(foundation.parameterWords - JOIN_WORDS - 2 + piece);
    refuseUnless(gamma > 0.1);
    follow(POLYTROPE, vec4f(1 - 1 / max(gamma, 0.1), 0, 0, 0), vec3f(limits.xy, min(limits.z, select(BAND_START, BANDS_END, piece == 1))));
  }
  // The host decides whether a join lies just beyond the band's end, and from which side of the kink it takes its sound speed.
  refuseUnless(all(limits == vec3f(NO_LIMIT)) || limits.z <= BANDS_END || at.matter.z < 0.999 * BANDS_END);
  refuseUnless(at.matter.z > 1.001 * BAND_START);
}

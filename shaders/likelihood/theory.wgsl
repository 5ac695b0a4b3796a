// What theory says of the matter itself: the twins of src/compute/likelihood/terms/chiral-eft.ts and of src/physics/pqcd.ts. Their
// tables lie among the densities' corrections. Follows density.wgsl.

// ln L = −6/(n₂ − n₁) ∫ max(0, p − p₊, p₋ − p)/(p₊ − p₋) dn
fn logWithinBand(firstDensity: u32, firstValue: u32, lastDensity: f32) -> f32 {
  var sum = 0.0;
  var lower = log(max(rows[densityStart(firstDensity) + 1], 1e-30));
  for (var interval = 0u; interval < BAND_INTERVALS; interval++) {
    let upper = log(max(rows[densityStart(firstDensity + interval + 1) + 1], 1e-30));
    for (var point = 0u; point < POINTS_IN_INTERVAL; point++) {
      let pressure = exp(mix(lower, upper, (f32(point) + 0.5) / f32(POINTS_IN_INTERVAL)));
      let at = firstValue + 3 * (interval * POINTS_IN_INTERVAL + point);
      sum += max(0, max(pressure - correctionAt(at + 1), correctionAt(at) - pressure)) * correctionAt(at + 2);
    }
    lower = upper;
  }
  let hasRange = rows[densityStart(firstDensity)] > 0 && rows[densityStart(firstDensity + BAND_INTERVALS)] >= lastDensity;
  return select(NO_LIKELIHOOD, -BAND_STEEPNESS * sum, hasRange);
}

// The share of ln X for which a causal EOS can lead from n, p and ε to quark matter.
fn allowedShare(firstValue: u32, n: f32, p: f32, energy: f32) -> f32 {
  let potential = (energy + p) / n;
  let half = (HIGH_POTENTIAL - potential) * (HIGH_POTENTIAL + potential) / 2;
  var sum = 0.0;
  var before = 0.0;
  for (var i = 0u; i <= PQCD_INTERVALS; i++) {
    let rise = correctionAt(firstValue + 2 * i) - p;
    let margin = min(rise - n * half / potential, correctionAt(firstValue + 2 * i + 1) * half / HIGH_POTENTIAL - rise);
    sum += select(0, (max(0, before) + max(0, margin)) / max(abs(before) + abs(margin), 1e-20), i > 0);
    before = margin;
  }
  return select(0, sum / f32(PQCD_INTERVALS), n > 0 && potential < HIGH_POTENTIAL);
}

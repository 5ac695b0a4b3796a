// Lays uniform nuclear matter on the SLy crust, and follows its `baseSoundSpeed`: the device's form of src/physics/eos/models/nuclear-core.ts.
// As a base, it is followed as far as the model's `reach`.

const ELECTRON: f32 = 0.51099895;
const MUON: f32 = 105.6583755;
const THIRD: f32 = 0.333333333;

// From the crust's end, down its polytrope to this pressure.
fn lowerCrust(pressure: f32) {
  let w = at.matter.x + at.matter.y;
  let kappa = 1 - at.softness * at.matter.x / w;
  let fall = log(pressure / at.matter.x);
  let growth = at.matter.x / w * (exp(kappa * fall) - 1) / kappa;
  at.h += growth * (1 - growth * (0.5 - growth * THIRD));
  at.matter = vec3f(pressure, w * exp((1 - kappa) * fall) * (1 + growth) - pressure, at.matter.z);
}

// `first` is p, ε and c_s² at half the density of saturation. `onsetFineness` is the coefficient of BASE_FORMULA.
fn followCore(saturation: f32, first: vec3f, onsetFineness: f32) {
  let density = saturation / 2;
  let start = vec3f(first.xy, density);
  let limits = reach();
  refuseUnless(first.x > 0.01 && first.y > 47 && first.z > 2e-4 && all(start < limits));
  // The crust's baryon density is known only once the model's is.
  refuseUnless(wantedDensities[0].density > 1.001 * density);
  // A power law bridges the way from the crust.
  lowerCrust(clamp(first.x / 2, 5e-3, at.matter.x));
  leaveFoundation();
  // So low that the bridge passes no density that was asked for.
  at.matter.z = 1e-4 * density;
  follow(POWER_LAW, vec4f(log(first.y / at.matter.y) / log(first.x / at.matter.x), 0, 0, 0), vec3f(first.x, NO_LIMIT, NO_LIMIT));
  at.matter = start;
  greatestSoftness = 0;
  follow(BASE_FORMULA, vec4f(onsetFineness, 0, 0, 0), vec3f(limits.xy, min(limits.z, 20 * saturation)));
  // The host ends the model where c_s² falls below 1e-4, even if it would rise again.
  let hasNearlyStopped = greatestSoftness > 5e3;
  if (any(limits < vec3f(NO_LIMIT))) {
    refuseUnless(state == BUILDING && at.matter.z < 19 * saturation && !hasNearlyStopped);
    return;
  }
  // Alone, the model ends where its pressure stops rising. That is within a hair of where the cells stall.
  let stops = state == STALLED && nextDensity == NO_LIMIT && baseSoundSpeed(1.03 * at.matter.z) < 0;
  state = select(select(state, CUT, state == BUILDING), BUILDING, stops);
  refuseUnless(!hasNearlyStopped || (stops && at.softness > greatestSoftness / 2));
}

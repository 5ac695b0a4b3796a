// Records the matter at the baryon densities that were asked for, as the building passes them. Follows march.wgsl.

// Whether there are any.
override HAS_DENSITIES: bool;

struct WantedDensity {
  // n, and the p, ε and c_s² of the foundation there.
  ofFoundation: vec4f,
  density: f32,
  // Among the row's densities.
  place: u32,
}

// In rising order. The last is NO_LIMIT.
@group(0) @binding(10) var<storage, read> wantedDensities: array<WantedDensity>;

var<private> densityCount: u32;
var<private> nextDensity: f32;

fn recordDensity(matter: vec4f) {
  writePoint(densityStart(wantedDensities[densityCount].place), matter);
  densityCount++;
  nextDensity = wantedDensities[densityCount].density;
}

fn recordFoundation() {
  nextDensity = wantedDensities[0].density;
  while (HAS_DENSITIES && nextDensity <= at.matter.z) {
    recordDensity(wantedDensities[densityCount].ofFoundation);
  }
}

// Those of a step that come before the law's end.
fn recordWithin(law: Law, step: Step, limits: vec3f) {
  while (HAS_DENSITIES && nextDensity <= at.matter.z + step.rise.z) {
    let point = pointWithin(law, step, vec3f(NO_LIMIT, NO_LIMIT, nextDensity));
    if (any(point.matter > limits)) {
      break;
    }
    recordDensity(vec4f(nextDensity, point.matter.xy, 1 / point.softness));
  }
}

// Those of a jump that has just been made, in which (ε + p)/n is constant.
fn recordJump() {
  while (HAS_DENSITIES && nextDensity <= at.matter.z) {
    recordDensity(vec4f(nextDensity, at.matter.x, (at.matter.x + at.matter.y) * nextDensity / at.matter.z - at.matter.x, 0));
  }
}

// Those beyond the EOS's end get the matter at that end.
fn recordEnd() {
  refuseUnless(state == BUILDING || state == ENDED || nextDensity == NO_LIMIT);
  while (HAS_DENSITIES && nextDensity < NO_LIMIT) {
    recordDensity(vec4f(at.matter.z, at.matter.xy, 1 / at.softness));
  }
}

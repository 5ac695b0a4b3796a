// One star an invocation: its observables, in the units of the output. Follows tov.wgsl and love.wgsl.

override COLUMNS: u32;
override SOLAR_MASS: f32;
override INERTIA_UNIT: f32;

// One column after another, in the order of QUANTITIES, then the extras', and then the status word. A star that failed has the mass 0.
// A second row of workgroups solves the same stars at twice the step, into a second set of columns, but for those whose step is negative.
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

fn record(state: State, h: f32) {}

// A star's surface, for the extras: where it began, its x, its areal radius, its compactness and its lapse.
struct Edge {
  centre: Centre,
  x: f32,
  R: f32,
  C: f32,
  S: f32,
}

// An extra or a modification may change this.
var<private> status: u32;

@compute @workgroup_size(WORKGROUP_SIZE)
fn stars(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= dispatch.w) {
    return;
  }
  let stride = arrayLength(&centres);
  let at = id.y * (COLUMNS + 1) * stride + id.x;
  var centre = centres[id.x];
  if (centre.step < 0 && id.y == 1) {
    return;
  }
  centre.step = abs(centre.step) * f32(1 + id.y);
  let surface = integrate(centre);
  let x = surface.state.structure.x;
  let k = surface.state.structure.z;
  let r = sqrt(x);
  let R = surface.state.structure.y * r;
  // On the surface S = √(1 − 2M/R) is the lapse, and R_iso = R ((1 + S)/2)².
  let S = 1 - 2 * x * k;
  let C = x * k * (1 + S);
  let sound = S > 0 && C > 0 && R > 0 && R < 1e12;
  status = select(select(NO_SURFACE, OK, sound), surface.status, surface.status != OK);

  // What a modification multiplies the mass, the radius and the lapse by.
  let factors = auxiliaryReport(surface.state.auxiliary, Edge(centre, x, R, C, S), at + COLUMNS * stride, stride);
  results[at + COLUMNS * stride] = statusWord(status);
  results[at + MASS * stride] = select(0, C * R / SOLAR_MASS * factors.x, status == OK || status == BEYOND_LIMIT);
  results[at + RADIUS * stride] = R * factors.y;
  results[at + RADIUS_ISO * stride] = R * (1 + S) * (1 + S) / 4;
  results[at + LAPSE * stride] = S * exp(-centre.enthalpy) * factors.z;
  if (TIDES) {
    let k2 = loveNumber(2, C, surface.state.structure.w);
    results[at + LOVE_NUMBER * stride] = k2;
    results[at + LAMBDA * stride] = 2 * k2 / (3 * C * C * C * C * C);
  }
  if (ALL) {
    let u = x * surface.state.extras.y;
    results[at + BARYON_MASS * stride] = surface.state.extras.x * x * r / SOLAR_MASS;
    results[at + INERTIA * stride] = R * R * R * u / ((6 + 2 * u) * INERTIA_UNIT);
    results[at + REDSHIFT * stride] = 2 * x * k / S;
  }
}

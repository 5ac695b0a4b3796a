// One star an invocation: its observables, in the units of the output. Follows tov.wgsl.

override COLUMNS: u32;
override SOLAR_MASS: f32;
override INERTIA_UNIT: f32;

// One column after another, in the order of QUANTITIES. A failed star has minus its status for a mass.
// A second row of workgroups solves the same stars at twice the step, into a second set of columns.
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

fn record(state: State, h: f32) {}

// k₂ from the compactness C and z = y − 2, through the series that src/physics/exterior.ts derives.
fn loveNumber(C: f32, z: f32) -> f32 {
  let t = (C / (1 - C)) * (C / (1 - C));
  var G = 0.0;
  var dG = 0.0;
  for (var i = 14; i >= 0; i--) {
    let n = f32(i);
    dG = dG * t + G;
    G = G * t + 15 / ((2 * n + 1) * (2 * n + 3) * (2 * n + 5));
  }
  let yQ = -(3 + 2 * t * (dG / G + 1 / (1 - t))) / (1 - C);
  return (1 - C) * (1 - 2 * C) * (2 * C - z * (1 - 2 * C)) / (2 * G * (2 + z - yQ));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn stars(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= dispatch.w) {
    return;
  }
  let stride = arrayLength(&centres);
  let at = id.y * COLUMNS * stride + id.x;
  var centre = centres[id.x];
  centre.step *= f32(1 + id.y);
  let surface = integrate(centre);
  let x = surface.state.structure.x;
  let k = surface.state.structure.z;
  let r = sqrt(x);
  let R = surface.state.structure.y * r;
  // On the surface S = √(1 − 2M/R) is the lapse, and R_iso = R ((1 + S)/2)².
  let S = 1 - 2 * x * k;
  let C = x * k * (1 + S);
  let sound = S > 0 && C > 0 && R > 0 && R < 1e12;
  let status = select(select(NO_SURFACE, OK, sound), surface.status, surface.status != OK);

  results[at] = select(-f32(status), C * R / SOLAR_MASS, status == OK);
  results[at + stride] = R;
  results[at + 2 * stride] = R * (1 + S) * (1 + S) / 4;
  results[at + 3 * stride] = S * exp(-centre.enthalpy);
  if (TIDES) {
    let k2 = loveNumber(C, surface.state.structure.w);
    results[at + 4 * stride] = k2;
    results[at + 5 * stride] = 2 * k2 / (3 * C * C * C * C * C);
  }
  if (ALL) {
    let u = x * surface.state.extras.y;
    results[at + 6 * stride] = surface.state.extras.x * x * r / SOLAR_MASS;
    results[at + 7 * stride] = R * R * R * u / ((6 + 2 * u) * INERTIA_UNIT);
    results[at + 8 * stride] = 2 * x * k / S;
  }
}

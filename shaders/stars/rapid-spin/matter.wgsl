// A rotating star's matter, as a function of its log-enthalpy h. start.wgsl tabulates it for each star, and equations.wgsl reads it.
// With w = ε + p = dp/dh and Π = ∫ p dh, a sample of matter is the vector (h, Π, p, w). All but h carry a factor 4π.

// What start.wgsl leaves for each star: a header, the table of matter, and the static star's steps.
const FIRST_TABLE_CELL: u32 = 1;
const FIRST_STATIC_STEP: u32 = FIRST_TABLE_CELL + TABLE_CELLS;
const START_LENGTH: u32 = FIRST_STATIC_STEP + STATIC_STEPS;

// The share by which a tabulated p or Π may be off.
const MATTER_ROUNDING: f32 = 4e-7;

// The table's cells are even in √(1 − h/h_c), and so nearly even in the radius. This is the h at a cell's inner end.
fn tableKnot(centralEnthalpy: f32, cell: u32) -> f32 {
  return centralEnthalpy * (f32(TABLE_CELLS * TABLE_CELLS - cell * cell) * (1.0 / f32(TABLE_CELLS * TABLE_CELLS)));
}

// Between two samples, w is taken as the line in h that has its exact mean and first moment. So a crust, a jump or a surface need not be
// located. This gives the mean, and the line's change from `a` to `b`. Where rounding hides the moments, they are those of the ends' line.
fn lineBetween(a: vec4f, b: vec4f) -> vec2f {
  let change = b - a;
  let overStep = 1 / select(change.x, 1e-12, abs(change.x) < 1e-12);
  let exact = vec2f(change.z, 12 * ((a.z + b.z) / 2 - change.y * overStep)) * overStep;
  let rounding = MATTER_ROUNDING * abs(vec2f(a.z, 12 * a.y * overStep) * overStep);
  return clamp(vec2f((a.w + b.w) / 2, change.w), exact - rounding, exact + rounding);
}

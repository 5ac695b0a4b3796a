// What the kernels report of each draw.

// A draw's stages, in order.
const FRESH: u32 = 0;
const SCANNING: u32 = 1;
const LOCATING: u32 = 2;
const LOCATED: u32 = 3;
const SOLVING_ENDS: u32 = 4;
const SOLVING_MASSES: u32 = 5;
const SOLVED: u32 = 6;
// The outcomes.
const NEEDS_HOST: u32 = 7;
const NO_STABLE_STAR: u32 = 8;
const ENDS_EARLY: u32 = 9;
const COMPLETE: u32 = 10;
const NEEDS_REFERENCE: u32 = 11;

// A row begins with these words. The last two are known only for a draw that was built on the device: the log-enthalpy
// from which its sound outruns light, or −1 if it was made to end there, and its baryons per fm³ over (ε + p) e^{−h} in MeV/fm³.
const ROW_STAGE: u32 = 0;
const ROW_BRANCHES: u32 = 1;
const ROW_ACAUSAL: u32 = 2;
const ROW_BARYONS: u32 = 3;
// Then come the heaviest star and the star of each mass. Each has its central h, p and ε, and then the star kernel's columns and status word. A
// star that does not exist has the mass 0. Then come the curve's points, each M, R, Λ and its branch's number or 0; n, p, ε and c_s² at each
// density that was asked for, if the draw was built on the device; and ln L of each observation, or 0 if that is left to the host.
const ROW_STARS: u32 = 4;
const CENTRE_WORDS: u32 = 3;

struct Layout {
  drawCount: u32,
  rowWords: u32,
  starWords: u32,
  curveStart: u32,
  densityStart: u32,
  likelihoodStart: u32,
  // After all the rows come the draws' tracks, which the host seldom reads: TRACK_POINTS points, and then the branches' ends.
  trackWords: u32,
}

@group(0) @binding(8) var<storage, read_write> rows: array<f32>;
@group(0) @binding(9) var<uniform> shape: Layout;

// The draw of this invocation.
var<private> drawIndex: u32;

fn rowStart() -> u32 {
  return drawIndex * shape.rowWords;
}

// Place 0 is the heaviest star's.
fn starStart(place: u32) -> u32 {
  return rowStart() + ROW_STARS + place * shape.starWords;
}

fn trackStart() -> u32 {
  return shape.drawCount * shape.rowWords + drawIndex * shape.trackWords;
}

fn writePoint(at: u32, point: vec4f) {
  for (var word = 0u; word < 4; word++) {
    rows[at + word] = point[word];
  }
}

fn densityStart(place: u32) -> u32 {
  return rowStart() + shape.densityStart + 4 * place;
}

fn pointAt(at: u32) -> vec4f {
  return vec4f(rows[at], rows[at + 1], rows[at + 2], rows[at + 3]);
}

// llvmpipe silently ends every loop once an invocation has made 65,535 turns of any.
fn loopsStillRun() -> bool {
  var turns = 0u;
  for (var left = shape.rowWords | 4; left > 0; left >>= 1) {
    turns++;
  }
  return turns > 2;
}

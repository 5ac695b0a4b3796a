// How an EOS lies in the texture. G = c = 1, lengths in km, and p and ε carry a factor 4π.
//
// An EOS is a run of phases, from the surface inward, within each of which matter is continuous. A phase is cut into
// cells, evenly within each octave of u = 1 + scale · (h − floor), so that the bits of u are the cell's number.
// A cell is one texel: the four coefficients of p as a cubic in u. Its derivative dp/dh is ε + p.

const WORKGROUP_SIZE: u32 = 64;
const TEXTURE_WIDTH: u32 = 2048;
const BITS_OF_ONE: u32 = 0x3f800000;
// Multiplying a float32 by this always lowers it, by a few of its last digits.
const JUST_BELOW: f32 = 1 - 2e-7;

struct Phase {
  // The log-enthalpy h at the phase's outer edge: 0 for the phase that reaches the surface.
  floor: f32,
  scale: f32,
  // The last u inside the last cell.
  top: f32,
  firstCell: u32,
  // 23 − log₂(cells per octave)
  shift: u32,
  // A typical d ln ε/dh. It is large in soft matter, whose density changes within a short fall of h.
  softness: f32,
}

// Where one star begins.
struct Centre {
  enthalpy: f32,
  // The fixed step in the stretched variable s.
  step: f32,
  phase: u32,
}

fn texelOf(cell: u32) -> vec2u {
  return vec2u(cell % TEXTURE_WIDTH, cell / TEXTURE_WIDTH);
}

// The u at which a phase's cell begins.
fn cellStart(cell: u32, shift: u32) -> f32 {
  return bitcast<f32>(BITS_OF_ONE + (cell << shift));
}

// The cubic in u that starts at p and rises at the rate `mean` over `width`, with these slopes at its ends.
fn cubicOf(p: f32, mean: f32, width: f32, startSlope: f32, endSlope: f32) -> vec4f {
  let cubic = (startSlope + endSlope - 2 * mean) / width;
  return vec4f(p, startSlope, (mean - startSlope) / width - cubic, cubic / width);
}

// How a kernel reports a star's status. The word 0 is left to mean that no kernel has run.
fn statusWord(status: u32) -> f32 {
  return f32(status + 1);
}

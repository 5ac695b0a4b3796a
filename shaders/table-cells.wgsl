// Fills the cells of tabulated matter from its rows, a run of cells an invocation. Follows cells.wgsl.
//
// Between two rows, with t from 0 to 1, ln p rises by t · width and ln(ε/p) by a cubic in t.

// Relative to p, what the difference of two pressures from `pointAt` may be off by.
const RISE_ROUNDING: f32 = 1e-6;
// From a linear guess, enough for float32 where ln(ε/p) changes by less than the host allows within a piece.
const NEWTON_ROUNDS: u32 = 3;

// The four-point Gauss–Legendre rule on [0, 1].
const NODES = vec4f(0.0694318442, 0.3300094782, 0.6699905218, 0.9305681558);
const WEIGHTS = vec4f(0.1739274226, 0.3260725774, 0.3260725774, 0.1739274226);

// Two texels of `rows`.
struct Piece {
  // The log-enthalpy at its start, above the phase's floor, and what the piece adds.
  enthalpyRise: f32,
  rise: f32,
  p: f32,
  // ε/p
  ratio: f32,
  // The coefficients of t, t² and t³.
  cubic: vec3f,
  width: f32,
}

struct CellRun {
  firstPiece: u32,
  lastPiece: u32,
  // These three are as in its Phase.
  scale: f32,
  firstCell: u32,
  shift: u32,
  // Its own cells, counted within the phase.
  start: u32,
  end: u32,
}

@group(0) @binding(0) var<storage, read> cellRuns: array<CellRun>;
@group(0) @binding(1) var cellsOut: texture_storage_2d<rgba32float, write>;
@group(0) @binding(2) var rows: texture_2d<f32>;

fn pieceAt(index: u32) -> Piece {
  let start = textureLoad(rows, texelOf(2 * index), 0);
  let shape = textureLoad(rows, texelOf(2 * index + 1), 0);
  return Piece(start.x, start.y, start.z, start.w, shape.xyz, shape.w);
}

// Pieces that hold no edge of a cell are left out, so an edge belongs to the nearer of two, whatever the rounding.
fn isPast(index: u32, enthalpyRise: f32) -> bool {
  let piece = textureLoad(rows, texelOf(2 * index), 0);
  return 2 * enthalpyRise > piece.x + piece.y + textureLoad(rows, texelOf(2 * index + 2), 0).x;
}

fn energyOverPressure(piece: Piece, t: vec4f) -> vec4f {
  return piece.ratio * exp(t * (piece.cubic.x + t * (piece.cubic.y + t * piece.cubic.z)));
}

// p, ε + p and d(ε + p)/dh where the log-enthalpy, ∫ d ln p/(1 + ε/p), is `enthalpyRise`.
fn pointAt(piece: Piece, enthalpyRise: f32) -> vec3f {
  let within = clamp(enthalpyRise - piece.enthalpyRise, 0, piece.rise);
  var t = within / piece.rise;
  for (var round = 0u; round < NEWTON_ROUNDS; round++) {
    let reached = t * dot(WEIGHTS, 1 / (1 + energyOverPressure(piece, t * NODES)));
    t -= (reached - within / piece.width) * (1 + energyOverPressure(piece, vec4f(t)).x);
  }
  let p = piece.p * exp(t * piece.width);
  let ratio = energyOverPressure(piece, vec4f(t)).x;
  let softness = ratio * (1 + (piece.cubic.x + t * (2 * piece.cubic.y + 3 * t * piece.cubic.z)) / piece.width);
  return p * vec3f(1, 1 + ratio, (1 + ratio) * (1 + softness));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn tableCells(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&cellRuns)) {
    return;
  }
  let run = cellRuns[id.x];
  var index = run.firstPiece;
  var start = vec3f();
  for (var edge = run.start; edge <= run.end; edge++) {
    let u = cellStart(edge, run.shift);
    let enthalpyRise = (u - 1) / run.scale;
    while (index < run.lastPiece && isPast(index, enthalpyRise)) {
      index++;
    }
    let end = pointAt(pieceAt(index), enthalpyRise) * vec3f(1, 1 / run.scale, 1 / run.scale) * vec3f(1, 1, 1 / run.scale);
    if (edge > run.start) {
      let width = u - cellStart(edge - 1, run.shift);
      let ofEnds = (start.y + end.y) / 2 + width * (start.z - end.z) / 12;
      let rise = end.x - start.x;
      // ε + p never falls, so its mean lies between its ends. Unless the cell has a kink, Δp differs from
      // Hermite's rule on those ends only by its rounding, and the rule is the better mean.
      let mean = min(max(select(rise / width, ofEnds, abs(rise - ofEnds * width) < RISE_ROUNDING * end.x), start.y), end.y);
      textureStore(cellsOut, texelOf(run.firstCell + edge - 1), cubicOf(start.x, mean, width, start.y, end.y));
    }
    start = end;
  }
}

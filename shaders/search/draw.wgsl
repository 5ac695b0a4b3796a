// The search along each draw's sequence of stars, one draw an invocation. Follows cells.wgsl and row.wgsl.
//
// It goes in rounds. A planner reads the stars that it asked for in the round before, and asks for more; the star kernel
// then solves what all draws asked for. scan.wgsl plans with masses and radii alone, and report.wgsl and curve.wgsl with all
// that is reported. They follow src/physics/search, which takes the draws that end as NEEDS_HOST. Constants that are not
// declared here are those of src/gpu/shared-constants.ts.

const MOST_SAMPLES: u32 = 128;
const MOST_JUMPS: u32 = 4;
// Two for each stable branch: the light end, then the heavy one.
const MOST_ENDS: u32 = 6;

// What is still open among the points of a draw's curve and track, as bits.
const POINT_QUEUED: u32 = 1;
const GAP_OPEN: u32 = 2;
const POINT_FAILED: u32 = 4;
const POINTS_UNPLACED: u32 = 8;
const GAP_QUEUED: u32 = 16;

struct End {
  sample: u32,
  // Whether it is a turning point, and not merely where the scan or the EOS stops.
  turns: u32,
  // Whether its star is to be found. A light end matters only to a mass near it.
  wanted: u32,
  enthalpy: f32,
  // The stencil's spacing in ln h, and its place in the queue. 0 once the end is located.
  spacing: f32,
  queueSlot: u32,
}

struct Draw {
  // Those large enough to bend the sequence; 0 where there are fewer.
  jumps: vec4f,
  firstPhase: u32,
  lastPhase: u32,
  // The central log-enthalpies that the scan may reach.
  lowest: f32,
  highest: f32,
  // Whether the EOS goes on above `highest`, though its cells do not.
  isCut: u32,
  hasCrust: u32,
  stage: u32,
  // The place in the queue of the stars that the scan waits for.
  queueSlot: u32,
  queuedCount: u32,
  // Whether it is being scanned again, with shorter steps, and how often its intervals have been halved.
  careful: u32,
  halvings: u32,
  sampleCount: u32,
  // What curve.wgsl left open in the round before, and what it leaves open in this one.
  openBefore: u32,
  open: atomic<u32>,
  endCount: u32,
  ends: array<End, MOST_ENDS>,
}

// A star of the scan.
struct Sample {
  enthalpy: f32,
  mass: f32,
  radius: f32,
}

struct Settings {
  massCount: u32,
  curvePoints: u32,
  // A likelihood has a curve of its own, the track, from this mass up, and needs every branch's ends.
  trackPoints: u32,
  trackFrom: f32,
  lowestMass: f32,
  scanStep: f32,
  // The longest step for a star that is reported.
  step: f32,
  // The share of the mass within which a cusp counts as found.
  flat: f32,
  // How much an error in M is magnified at least, in what is reported of the star of a given mass.
  minErrorAmplification: f32,
  // The masses asked for, four to an element.
  masses: array<vec4f, MASS_VECTORS>,
  // For each column: x is the error allowed, and y the scale of its signed square, or 0 if its error is a relative one.
  tolerances: array<vec4f, MOST_COLUMNS>,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read_write> draws: array<Draw>;
// MOST_SAMPLES for each draw, in order of central log-enthalpy.
@group(0) @binding(2) var<storage, read_write> samples: array<Sample>;

fn sampleAt(index: u32) -> Sample {
  return samples[drawIndex * MOST_SAMPLES + index];
}

fn massWanted(index: u32) -> f32 {
  return settings.masses[index / 4][index % 4];
}

fn differ(a: f32, b: f32) -> f32 {
  return abs(a - b) / abs(b);
}

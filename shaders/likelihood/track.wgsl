// A draw's stable stars within the prior on a star's mass: the device's form of src/compute/likelihood/track.ts. Follows search/row.wgsl.

// A range of mass on one branch, in which each star has this prior density. Twins share theirs equally.
struct MassInterval {
  firstStar: u32,
  lastStar: u32,
  low: f32,
  high: f32,
  logPrior: f32,
}

// Three branches make at most 1 + 2 + 3 + 2 + 1.
var<private> intervals: array<MassInterval, 9>;
var<private> intervalCount: u32;

// Branch by branch, in rising mass: M, and R or ln Λ.
var<private> stars: array<vec2f, TRACK_POINTS + 6>;
var<private> starCount: u32;

fn addStar(at: u32, branchStart: u32, ofTides: bool) {
  let mass = rows[at];
  if (mass > 0 && (starCount == branchStart || mass > stars[starCount - 1].x)) {
    let value = rows[at + select(1u, 2u, ofTides)];
    stars[starCount] = vec2f(mass, select(value, log(value), ofTides));
    starCount++;
  }
}

// A `highestMass` of 0 stands for the draw's own maximum.
fn readIntervals(lowestMass: f32, highestMass: f32, ofTides: bool) {
  let track = trackStart();
  let branches = u32(rows[rowStart() + ROW_BRANCHES]);
  var starts = vec4u();
  // A branch that is not there, or has one star alone, holds no mass.
  var lightest = vec3f();
  var heaviest = vec3f();
  var point = 0u;
  for (var branch = 0u; branch < branches; branch++) {
    let start = starCount;
    let lightEnd = track + CURVE_WORDS * (TRACK_POINTS + 2 * branch);
    addStar(lightEnd, start, ofTides);
    for (; point < TRACK_POINTS; point++) {
      let own = u32(rows[track + CURVE_WORDS * point + 3]);
      if (own > branch + 1) {
        break;
      }
      if (own > 0) {
        addStar(track + CURVE_WORDS * point, start, ofTides);
      }
    }
    addStar(lightEnd + CURVE_WORDS, start, ofTides);
    // FXC, a compiler of Windows, cannot write to a vector at a variable index.
    starts = select(starts, vec4u(starCount), vec4u(0, 1, 2, 3) == vec4u(branch + 1));
    if (starCount > start + 1) {
      let isThis = vec3u(0, 1, 2) == vec3u(branch);
      lightest = select(lightest, vec3f(stars[start].x), isThis);
      heaviest = select(heaviest, vec3f(stars[starCount - 1].x), isThis);
    }
  }
  let top = select(highestMass, max(heaviest.x, max(heaviest.y, heaviest.z)), highestMass == 0);
  for (var low = lowestMass; low < top;) {
    let above = min(select(vec3f(top), lightest, lightest > vec3f(low)), select(vec3f(top), heaviest, heaviest > vec3f(low)));
    let high = min(top, min(above.x, min(above.y, above.z)));
    let holds = vec3f((lightest <= vec3f(low)) & (heaviest >= vec3f(high)));
    for (var branch = 0u; branch < branches; branch++) {
      if (holds[branch] > 0) {
        let logPrior = -log((top - lowestMass) * dot(holds, vec3f(1)));
        intervals[intervalCount] = MassInterval(starts[branch], starts[branch + 1] - 1, low, high, logPrior);
        intervalCount++;
      }
    }
    low = high;
  }
}

// Two neighbouring stars of an interval's branch. Integrals move it along, since a GPU's own arrays are slow to search.
struct Segment {
  star: u32,
  lighter: vec2f,
  heavier: vec2f,
}

fn segmentAt(interval: MassInterval, mass: f32) -> Segment {
  var star = interval.firstStar;
  for (var stride = 32u; stride > 0; stride >>= 1) {
    let next = min(star + stride, interval.lastStar - 1);
    star = select(star, next, stars[next].x <= mass);
  }
  return Segment(star, stars[star], stars[star + 1]);
}

fn movedUp(segment: Segment, interval: MassInterval, mass: f32) -> Segment {
  var at = segment;
  while (at.heavier.x <= mass && at.star + 1 < interval.lastStar) {
    at = Segment(at.star + 1, at.heavier, stars[at.star + 2]);
  }
  return at;
}

fn movedDown(segment: Segment, interval: MassInterval, mass: f32) -> Segment {
  var at = segment;
  while (at.lighter.x > mass && at.star > interval.firstStar) {
    at = Segment(at.star - 1, stars[at.star - 1], at.lighter);
  }
  return at;
}

fn valueIn(segment: Segment, mass: f32) -> f32 {
  return mix(segment.lighter.y, segment.heavier.y, (mass - segment.lighter.x) / (segment.heavier.x - segment.lighter.x));
}

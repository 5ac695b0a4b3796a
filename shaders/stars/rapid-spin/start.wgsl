// Prepares one rotating star an invocation: tabulates its matter, and integrates the static star of the same centre. Follows tov.wgsl.

// The header is (h_c, the number of steps or 0 if there is no static star, its mass, its areal radius). A cell of the table is
// (Π, p, w, dw/dh) at its outer end. A step is (x, e^μ, k, h).
@group(0) @binding(4) var<storage, read_write> starts: array<vec4f>;

var<private> first: u32;
var<private> recorded: u32;

fn record(state: State, h: f32) {
  recorded = min(recorded + 1, STATIC_STEPS);
  starts[first + FIRST_STATIC_STEP + recorded - 1] = vec4f(state.structure.xyz, h);
}

fn tabulate(centre: Centre) {
  var index = centre.phase;
  while (phases[index].floor > 0) {
    index--;
  }
  let surface = matterAt(phases[index], 0);
  // A table may end at a slight pressure, whose step into the vacuum would count as a shell of matter. So p is counted from that.
  var low = vec4f(0, 0, 0, surface.w);
  for (var cell = TABLE_CELLS; cell > 0; cell--) {
    let top = tableKnot(centre.enthalpy, cell - 1);
    // Simpson's rule gives Π in each phase that the cell crosses.
    var high = vec4f(low.x, 0, low.zw);
    while (high.x < top) {
      let end = select(min(top, phases[min(index + 1, centre.phase)].floor), top, index == centre.phase);
      let middle = matterAt(phases[index], (high.x + end) / 2);
      let there = matterAt(phases[index], end);
      high = vec4f(end, high.y + (end - high.x) * (high.z + 4 * middle.p + there.p - 5 * surface.p) / 6, there.p - surface.p, there.w);
      index += u32(end < top);
    }
    // Π is counted from this cell, so that the bound on its rounding is that of this cell alone.
    let line = lineBetween(vec4f(low.x, -high.y, low.zw), vec4f(top, 0, high.zw));
    starts[first + FIRST_TABLE_CELL + cell - 1] = vec4f(low.yz, line.x - line.y / 2, line.y / (top - low.x));
    low = vec4f(top, low.y + high.y, high.zw);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn rotatingStart(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= dispatch.w) {
    return;
  }
  first = id.x * START_LENGTH;
  let centre = centres[id.x];
  tabulate(centre);
  let surface = integrate(centre);
  let x = surface.state.structure.x;
  let k = surface.state.structure.z;
  let R = surface.state.structure.y * sqrt(x);
  starts[first] = vec4f(centre.enthalpy, select(0, f32(recorded), surface.status == OK), 2 * R * x * k * (1 - x * k), R);
}

// One star an invocation: its state after every step. Follows tov.wgsl.

const MAX_NODES: u32 = 4096;

// MAX_NODES a star, each (x, e^μ, k, h). The first holds the number of those that follow, or 0 if the star failed.
@group(0) @binding(4) var<storage, read_write> results: array<vec4f>;

var<private> first: u32;
var<private> nodes: u32;

fn record(state: State, h: f32) {
  nodes++;
  results[first + min(nodes, MAX_NODES - 1)] = vec4f(state.structure.xyz, h);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn profiles(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= dispatch.w) {
    return;
  }
  first = id.x * MAX_NODES;
  let surface = integrate(centres[id.x]);
  results[first] = vec4f(select(0, f32(nodes), surface.status == OK && nodes < MAX_NODES));
}

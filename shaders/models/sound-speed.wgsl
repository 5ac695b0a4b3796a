// c_s² is linear in ε between nodes, and constant beyond them. The parameters are five values of c_s², and then six of ε.

const SOUND_NODES: u32 = 5;

fn reach() -> vec3f {
  return vec3f(NO_LIMIT, parameter(SOUND_NODES), NO_LIMIT);
}

fn buildModel() {
  var cs2 = 1 / at.softness;
  for (var node = 0u; node <= SOUND_NODES; node++) {
    let isLast = node == SOUND_NODES;
    let next = parameter(min(node, SOUND_NODES - 1));
    let end = select(parameter(SOUND_NODES + 1 + min(node, SOUND_NODES - 1)), NO_LIMIT, isLast);
    refuseUnless(next > 1e-3 && next < 100 && end > 1.001 * at.matter.y);
    let gradient = (next - cs2) / (end - at.matter.y);
    follow(SOUND_SPEED, vec4f(1 / cs2, gradient, 0, 0), vec3f(select(NO_LIMIT, at.matter.x * exp(10.0), isLast), end, NO_LIMIT));
    cs2 = next;
  }
}

// The Love number k₄. Its state is z = y − 4 − E/W, as in `tidalChange`.

alias K4 = f32;

fn k4Start(centre: Matter, at: Local, fall: f32) -> K4 {
  return tidalStart(4, centre, at, fall);
}

fn k4Slope(z: K4, at: Local) -> K4 {
  return at.overX * at.overW * tidalChange(4, z, at);
}

fn k4Value(z: K4, edge: Edge) -> f32 {
  return loveNumber(4, edge.C, z);
}

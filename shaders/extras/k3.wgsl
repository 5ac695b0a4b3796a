// The Love number k₃. Its state is z = y − 3 − E/W, as in `tidalChange`.

alias K3 = f32;

fn k3Start(centre: Matter, at: Local, fall: f32) -> K3 {
  return tidalStart(3, centre, at, fall);
}

fn k3Slope(z: K3, at: Local) -> K3 {
  return at.overX * at.overW * tidalChange(3, z, at);
}

fn k3Value(z: K3, edge: Edge) -> f32 {
  return loveNumber(3, edge.C, z);
}

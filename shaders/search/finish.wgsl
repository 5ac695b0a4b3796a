// Ends a submission: each row gets its draw's stage, and each of its stars the matter at its centre. Follows matter.wgsl and draw.wgsl.

@compute @workgroup_size(WORKGROUP_SIZE)
fn finish(@builtin(global_invocation_id) id: vec3u) {
  _ = &samples;
  drawIndex = id.x;
  if (drawIndex >= shape.drawCount) {
    return;
  }
  var stage = draws[drawIndex].stage;
  if (stage == SOLVED && atomicLoad(&draws[drawIndex].open) == 0) {
    let ends = draws[drawIndex].endCount;
    stage = select(ENDS_EARLY, COMPLETE, draws[drawIndex].ends[ends - 1].turns == 1);
    rows[rowStart() + ROW_BRANCHES] = f32(ends / 2);
    for (var place = 0u; place <= settings.massCount; place++) {
      let h = rows[starStart(place)];
      let phase = phases[phaseOf(draws[drawIndex].firstPhase, draws[drawIndex].lastPhase, h)];
      let matter = matterAt(phase, h);
      rows[starStart(place) + 1] = matter.p;
      rows[starStart(place) + 2] = matter.w - matter.p;
    }
    draws[drawIndex].stage = stage;
  }
  rows[rowStart() + ROW_STAGE] = f32(stage);
}

// Runs at the end of every pass, so that a read-back can prove that all of its submission ran. src/gpu/submission.ts has the host's side.

struct Receipt {
  // The host numbers each submission.
  submission: u32,
  passes: u32,
  // Cleared before each pass, along with whatever else that pass needs cleared.
  stale: u32,
}

@group(0) @binding(0) var<storage, read_write> receipt: Receipt;

@compute @workgroup_size(1)
fn countPass() {
  receipt.passes += u32(receipt.stale == 0u);
  receipt.stale = 1u;
}

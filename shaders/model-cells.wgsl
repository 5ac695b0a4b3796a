// Fills the cells of parametrised matter, one phase an invocation. Follows cells.wgsl and laws.wgsl.

struct Recipe {
  coefficients: vec4f,
  law: u32,
  reference: f32,
  // p and ε at the phase's floor.
  pressure: f32,
  energy: f32,
  scale: f32,
  firstCell: u32,
  cells: u32,
  shift: u32,
}

@group(0) @binding(0) var<storage, read> recipes: array<Recipe>;
@group(0) @binding(1) var cellsOut: texture_storage_2d<rgba32float, write>;

// d(p, ε)/dh = (ε + p) (1, 1/c_s²), where c_s² = Γp/(ε + p).
fn matterSlope(recipe: Recipe, matter: vec2f) -> vec2f {
  let c = recipe.coefficients;
  let w = matter.x + matter.y;
  if (recipe.law == SOUND_SPEED) {
    return vec2f(w, w * linearSoftness(c, matter.y - recipe.energy));
  }
  return vec2f(w, w * inverseIndex(c, matter.x / recipe.reference) * (w / matter.x));
}

fn storeCell(cell: u32, p: f32, rise: f32, width: f32, startSlope: f32, endSlope: f32) {
  textureStore(cellsOut, texelOf(cell), cubicOf(p, rise / width, width, startSlope, endSlope));
}

fn integrateLaw(recipe: Recipe) {
  var matter = vec2f(recipe.pressure, recipe.energy);
  for (var cell = 0u; cell < recipe.cells; cell++) {
    let width = cellStart(cell + 1, recipe.shift) - cellStart(cell, recipe.shift);
    let dh = width / recipe.scale;
    let k1 = matterSlope(recipe, matter);
    let k2 = matterSlope(recipe, matter + dh / 2 * k1);
    let k3 = matterSlope(recipe, matter + dh / 2 * k2);
    let k4 = matterSlope(recipe, matter + dh * k3);
    let rise = dh / 6 * (k1 + 2 * (k2 + k3) + k4);
    storeCell(recipe.firstCell + cell, matter.x, rise.x, width, k1.x / recipe.scale, (k1.x + rise.x + rise.y) / recipe.scale);
    matter += rise;
  }
}

fn followPolytrope(recipe: Recipe) {
  let kappa = recipe.coefficients.x;
  var p = recipe.pressure;
  var r = p / (p + recipe.energy);
  for (var cell = 0u; cell < recipe.cells; cell++) {
    let width = cellStart(cell + 1, recipe.shift) - cellStart(cell, recipe.shift);
    let growth = expm1(width / recipe.scale);
    let rise = p * polytropeGrowth(kappa, growth / r);
    let nextR = r + (kappa - r) * growth / (1 + growth);
    storeCell(recipe.firstCell + cell, p, rise, width, p / (r * recipe.scale), (p + rise) / (nextR * recipe.scale));
    p += rise;
    r = nextR;
  }
}

fn evaluatePolytrope(recipe: Recipe) {
  let n = recipe.coefficients.x;
  var p = 0.0;
  var slope = 0.0;
  for (var cell = 0u; cell < recipe.cells; cell++) {
    let end = cellStart(cell + 1, recipe.shift);
    let theta = expm1((end - 1) / recipe.scale);
    let nextP = recipe.reference * pow(theta, n);
    let nextSlope = n * nextP * (1 + theta) / (theta * recipe.scale);
    storeCell(recipe.firstCell + cell, p, nextP - p, end - cellStart(cell, recipe.shift), slope, nextSlope);
    p = nextP;
    slope = nextSlope;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn modelCells(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&recipes)) {
    return;
  }
  let recipe = recipes[id.x];
  if (recipe.law == SURFACE_POLYTROPE) {
    evaluatePolytrope(recipe);
  } else if (recipe.law == POLYTROPE) {
    followPolytrope(recipe);
  } else {
    integrateLaw(recipe);
  }
}

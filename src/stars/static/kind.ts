// Static stars of one isotropic fluid, which are solved unless another kind is asked for. Their kernel is shaders/stars.wgsl.

import type { KindPlan, StarKind } from "../kind.js";
import { OneFluidSolver } from "../one-fluid.js";

export const STATIC_PLAN: KindPlan = { settings: undefined, variants: [0], request: { inputs: [], options: {} } };

export const staticStars = {
  name: "static",
  options: {},
  examples: [],
  plan: () => undefined,
  open: (_settings, _variant, wanted, accuracy) => new OneFluidSolver(wanted, accuracy),
} satisfies StarKind;

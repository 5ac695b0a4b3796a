// The Love numbers of higher order (Damour and Nagar 2009). From y = l at the centre:
//
//     a y′ = −y² − [y (1 + 4πa²(p − ε)) + 4πa² (5ε + 9p + (ε + p) dε/dp) − l(l + 1)]/f + (aN′)²

import { type AuxiliaryEquations, integrateAuxiliary } from "../cpu/auxiliary.js";
import { loveNumber } from "../exterior.js";
import type { IntegratedExtra } from "./extra.js";

export function loveExtra<Order extends number>(l: Order): IntegratedExtra<`k${Order}`, Record<never, never>> {
  /** Its state is y − l. */
  const equations: AuxiliaryEquations = {
    errorFloor: [0.01],
    start: () => [0],
    derivative({ x, p, energy, softness, f, G }, state, out) {
      const y = l + state[0];
      const source = x * (5 * energy + 9 * p + (energy + p) * softness);
      out[0] = -y * y - (y * (1 + x * (p - energy)) + source - l * (l + 1)) / f + 4 * G * G;
    },
    jump({ p, energy, meanDensity }, energyOutside, state) {
      state[0] -= (energy - energyOutside) / (meanDensity + p);
    },
  };
  return {
    name: `k${l}`,
    column: `k${l}`,
    reference: ({ layers, centralEnthalpy, compactness, tolerance }) =>
      loveNumber(compactness, integrateAuxiliary(layers, centralEnthalpy, equations, tolerance)?.[0] ?? Number.NaN, l),
  };
}

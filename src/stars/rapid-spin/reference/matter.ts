// An EOS as the reference for rotating stars reads it: p as a cubic in h between knots, of which every jump is one.

import { type Layers, lawEnergy, logPressureWithin } from "../../../physics/eos/layers.js";
import { intervalOf } from "../../../physics/numerics.js";

/** Knots lie this share of h apart, and no nearer to the surface than the least enthalpy. */
const [SPACING, LEAST_ENTHALPY] = [0.01, 1e-6];

/** ∫p dh, p, and w = ε + p = dp/dh. */
export interface MatterSample {
  area: number;
  p: number;
  w: number;
}

export class EnthalpyTable {
  private readonly knots: number[] = [];
  /** For each interval: ∫p dh at its start, and the four coefficients of p. */
  private readonly cubics: number[] = [];

  constructor(layers: Layers) {
    let area = 0;
    // A table may end at a slight pressure, whose step into the vacuum would count as a shell of matter.
    const onSurface = Math.exp(layers[0].logPLow);
    for (const layer of layers) {
      const at = (h: number): [number, number] => {
        const logP = Math.max(logPressureWithin(layer, h), -700);
        return [Math.exp(logP) - onSurface, Math.exp(logP) + lawEnergy(layer.law, logP)];
      };
      let [p, w] = at(layer.enthalpyLow);
      for (let h = layer.enthalpyLow; h < layer.enthalpyHigh; ) {
        const wanted = Math.max(LEAST_ENTHALPY, h * (1 + SPACING));
        const next = wanted * (1 + SPACING / 2) < layer.enthalpyHigh ? wanted : layer.enthalpyHigh;
        const [[nextP, nextW], width] = [at(next), next - h];
        const mean = Math.min(Math.max((nextP - p) / width, w), nextW);
        const [second, third] = [(3 * mean - 2 * w - nextW) / width, (w + nextW - 2 * mean) / width ** 2];
        this.knots.push(h);
        this.cubics.push(area, p, w, second, third);
        area += width * (p + width * (w / 2 + width * (second / 3 + (width * third) / 4)));
        [h, p, w] = [next, nextP, nextW];
      }
    }
    this.knots.push(Infinity);
  }

  sample(h: number, out: MatterSample): void {
    if (!(h > 0)) {
      out.area = out.p = out.w = 0;
      return;
    }
    const { cubics } = this;
    const interval = intervalOf(this.knots, h);
    const x = h - this.knots[interval];
    const at = 5 * interval;
    const p = cubics[at + 1];
    const w = cubics[at + 2];
    const second = cubics[at + 3];
    const third = cubics[at + 4];
    out.area = cubics[at] + x * (p + x * (w / 2 + x * (second / 3 + (x * third) / 4)));
    out.p = p + x * (w + x * (second + x * third));
    out.w = w + x * (2 * second + 3 * x * third);
  }
}

const tables = new WeakMap<Layers, EnthalpyTable>();

export function tableOf(layers: Layers): EnthalpyTable {
  if (!tables.has(layers)) tables.set(layers, new EnthalpyTable(layers));
  return tables.get(layers) as EnthalpyTable;
}

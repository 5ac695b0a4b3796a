// A small neural network: two hidden layers, and outputs that see the inputs too, so that a linear function costs it nothing.

const HIDDEN = 32;
/** Each layer's units are taken four at a time, which halves the time. */
export const OUTPUTS = 8;

/** Each unit of a layer is a weighted sum of `width` values, which begin at `from`. Its own value goes to `to` and on. */
interface Layer {
  readonly from: number;
  readonly width: number;
  readonly to: number;
  readonly units: number;
  readonly firstWeight: number;
}

/** All values lie in one array, so that each layer reads one stretch: the first layer's units, 1, the inputs, the second's, and the outputs. */
function layersOf(inputs: number): Layer[] {
  const [one, second] = [HIDDEN, HIDDEN + 1 + inputs];
  let firstWeight = 0;
  return [
    { from: one, width: 1 + inputs, to: 0, units: HIDDEN },
    { from: 0, width: HIDDEN + 1, to: second, units: HIDDEN },
    { from: one, width: 1 + inputs + HIDDEN, to: second + HIDDEN, units: OUTPUTS },
  ].map((layer) => {
    firstWeight += layer.width * layer.units;
    return { ...layer, firstWeight: firstWeight - layer.width * layer.units };
  });
}

export function weightCount(inputs: number): number {
  return layersOf(inputs).reduce((sum, { width, units }) => sum + width * units, 0);
}

/** Weights to start from. The outputs begin small. */
export function randomWeights(inputs: number, normal: () => number): Float64Array {
  const weights = new Float64Array(weightCount(inputs));
  for (const { width, units, firstWeight } of layersOf(inputs))
    for (let i = 0; i < width * units; i++)
      weights[firstWeight + i] = ((units === OUTPUTS ? 0.2 : 1) * normal()) / Math.sqrt(width);
  return weights;
}

/** For each unit that reads the inputs, a view of its constant and then of their weights. */
export function inputWeightsOf(weights: Float64Array, inputs: number): Float64Array[] {
  const [first, , last] = layersOf(inputs);
  return [first, last].flatMap(({ width, units, firstWeight }) =>
    Array.from({ length: units }, (_, unit) => weights.subarray(firstWeight + unit * width).subarray(0, 1 + inputs)),
  );
}

/** A view of all the weights of the first so many outputs. */
export function outputWeightsOf(weights: Float64Array, inputs: number, outputs: number): Float64Array {
  const { width, firstWeight } = layersOf(inputs)[2];
  return weights.subarray(firstWeight, firstWeight + outputs * width);
}

export class Network {
  private readonly layers: readonly Layer[];
  private readonly values: Float64Array;
  /** The derivative of some quantity by each of the values. */
  private readonly slopes: Float64Array;
  readonly outputs: Float64Array;
  readonly outputSlopes: Float64Array;

  constructor(
    private readonly weights: Float64Array,
    inputs: number,
  ) {
    this.layers = layersOf(inputs);
    const { to } = this.layers[2];
    [this.values, this.slopes] = [0, 1].map(() => new Float64Array(to + OUTPUTS));
    this.values[HIDDEN] = 1;
    [this.outputs, this.outputSlopes] = [this.values, this.slopes].map((all) => all.subarray(to));
  }

  /** Sets `outputs`. A hidden unit is the smooth ramp (z + √(z² + 1))/2 (Barron 2021), which needs no exponential. */
  forward(point: Float64Array): void {
    const { values, weights } = this;
    for (let i = 0; i < point.length; i++) values[HIDDEN + 1 + i] = point[i];
    for (const { from, width, to, units, firstWeight } of this.layers) {
      for (let unit = 0; unit < units; unit += 4) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let i = 0, at = firstWeight + unit * width; i < width; i++, at++) {
          const value = values[from + i];
          a += value * weights[at];
          b += value * weights[at + width];
          c += value * weights[at + 2 * width];
          d += value * weights[at + 3 * width];
        }
        values[to + unit] = a;
        values[to + unit + 1] = b;
        values[to + unit + 2] = c;
        values[to + unit + 3] = d;
      }
      if (units === HIDDEN)
        for (let at = to; at < to + units; at++) values[at] = (values[at] + Math.sqrt(values[at] * values[at] + 1)) / 2;
    }
  }

  /** After `forward`, and from `outputSlopes`: adds the quantity's derivative by each weight to `gradient`. */
  backward(gradient: Float64Array): void {
    const { values, slopes, weights } = this;
    slopes.fill(0, 0, slopes.length - OUTPUTS);
    for (let layer = 2; layer >= 0; layer--) {
      const { from, width, to, units, firstWeight } = this.layers[layer];
      if (units === HIDDEN) for (let at = to; at < to + units; at++) slopes[at] /= 1 + 0.25 / (values[at] * values[at]);
      for (let unit = 0; unit < units; unit += 4) {
        const a = slopes[to + unit];
        const b = slopes[to + unit + 1];
        const c = slopes[to + unit + 2];
        const d = slopes[to + unit + 3];
        for (let i = 0, at = firstWeight + unit * width; i < width; i++, at++) {
          const value = values[from + i];
          gradient[at] += a * value;
          gradient[at + width] += b * value;
          gradient[at + 2 * width] += c * value;
          gradient[at + 3 * width] += d * value;
        }
        for (let i = 0, at = firstWeight + unit * width; layer > 0 && i < width; i++, at++)
          slopes[from + i] +=
            a * weights[at] + b * weights[at + width] + c * weights[at + 2 * width] + d * weights[at + 3 * width];
      }
    }
  }
}

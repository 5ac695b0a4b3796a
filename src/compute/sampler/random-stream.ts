// The sampler's random numbers: a sequence that depends on the seed alone.

import { uniformDraw } from "../../physics/random.js";

/** Keeps these numbers apart from those of any parameter's draws. */
const [FIRST_STREAM, FIRST_BRANCH] = [2 ** 20, 2 ** 21];

export class RandomStream {
  private count = 0;
  private spare = Number.NaN;

  private branches = 0;

  constructor(
    private readonly seed: number,
    private readonly stream = FIRST_STREAM,
  ) {}

  /** The arguments of a sequence that is apart from this one and from its earlier branches, for a task on any thread. */
  branch(): { seed: number; stream: number } {
    return { seed: this.seed, stream: FIRST_BRANCH + this.branches++ };
  }

  /** In (0, 1]. */
  uniform(): number {
    return 1 - uniformDraw(this.seed, this.count >>> 0, this.stream + Math.floor(this.count++ / 2 ** 32));
  }

  /** By Box and Muller, who give two at a time. */
  normal(): number {
    const { spare } = this;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    const size = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.spare = size * Math.sin(angle);
    return size * Math.cos(angle);
  }

  /** With over two degrees of freedom, by the method of Marsaglia and Tsang 2000. */
  chiSquare(degrees: number): number {
    const d = degrees / 2 - 1 / 3;
    for (;;) {
      const x = this.normal();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return 2 * d * v;
    }
  }

  /** An index, each as probable as its weight. */
  choice(weights: ArrayLike<number>): number {
    let left = 0;
    for (let i = 0; i < weights.length; i++) left += weights[i];
    left *= this.uniform();
    let chosen = 0;
    for (; chosen < weights.length - 1 && left > weights[chosen]; chosen++) left -= weights[chosen];
    return chosen;
  }
}

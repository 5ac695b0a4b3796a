// The adaptive integrator of the float64 reference.

/** dy/dt = derivative(t, y), for a state of `size` numbers. */
export interface OdeSystem {
  readonly size: number;
  derivative(t: number, y: Float64Array, out: Float64Array): void;
  /** A component's error counts against its size plus this. */
  readonly errorFloor: ArrayLike<number>;
}

const MAX_STEPS = 200_000;

/** The embedded Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980), with error control. */
export class DormandPrince {
  evaluations = 0;
  private readonly stages: Float64Array[];
  private readonly trial: Float64Array;

  /** `step` is the size of the first step, and has the sign of the direction. */
  constructor(
    private readonly system: OdeSystem,
    private readonly tolerance: number,
    private step: number,
  ) {
    this.stages = Array.from({ length: 7 }, () => new Float64Array(system.size));
    this.trial = new Float64Array(system.size);
  }

  /** Carries `y` from `t` to exactly `end`, calling `accepted` after each step. False if it cannot get there. */
  advance(y: Float64Array, t: number, end: number, accepted?: () => void): boolean {
    const { stages, trial } = this;
    this.system.derivative(t, y, stages[0]);
    this.evaluations++;
    for (let count = 0; count < MAX_STEPS; count++) {
      const lands = Math.abs(this.step) >= Math.abs(end - t);
      const h = lands ? end - t : this.step;
      const error = this.attempt(y, t, h);
      const factor = error > 0 ? Math.min(5, Math.max(0.2, 0.9 * error ** -0.2)) : error === 0 ? 5 : 0.2;
      // A step near the spacing of the floats cannot be improved on.
      const tiny = Math.abs(h) < 1e-13;
      if (error <= 1 || (tiny && error < Infinity)) {
        t = lands ? end : t + h;
        for (let i = 0; i < y.length; i++) {
          y[i] = trial[i];
          stages[0][i] = stages[6][i];
        }
        accepted?.();
        if (!lands || factor * Math.abs(h) > Math.abs(this.step)) this.step = h * Math.max(factor, tiny ? 1 : 0);
        if (lands) return true;
      } else if (tiny) {
        return false;
      } else {
        this.step = h * factor;
      }
    }
    return false;
  }

  /** Puts the state after a step of `h` in `trial`, and returns its error as a share of the tolerance. */
  private attempt(y: Float64Array, t: number, h: number): number {
    const { system, trial, stages } = this;
    const k1 = stages[0];
    const k2 = stages[1];
    const k3 = stages[2];
    const k4 = stages[3];
    const k5 = stages[4];
    const k6 = stages[5];
    const k7 = stages[6];
    const size = y.length;
    for (let i = 0; i < size; i++) trial[i] = y[i] + (h / 5) * k1[i];
    system.derivative(t + h / 5, trial, k2);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((3 / 40) * k1[i] + (9 / 40) * k2[i]);
    system.derivative(t + 0.3 * h, trial, k3);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((44 / 45) * k1[i] - (56 / 15) * k2[i] + (32 / 9) * k3[i]);
    system.derivative(t + 0.8 * h, trial, k4);
    for (let i = 0; i < size; i++) {
      trial[i] =
        y[i] + h * ((19372 / 6561) * k1[i] - (25360 / 2187) * k2[i] + (64448 / 6561) * k3[i] - (212 / 729) * k4[i]);
    }
    system.derivative(t + (8 / 9) * h, trial, k5);
    for (let i = 0; i < size; i++) {
      const early = (9017 / 3168) * k1[i] - (355 / 33) * k2[i] + (46732 / 5247) * k3[i];
      trial[i] = y[i] + h * (early + (49 / 176) * k4[i] - (5103 / 18656) * k5[i]);
    }
    system.derivative(t + h, trial, k6);
    for (let i = 0; i < size; i++) {
      const early = (35 / 384) * k1[i] + (500 / 1113) * k3[i] + (125 / 192) * k4[i];
      trial[i] = y[i] + h * (early - (2187 / 6784) * k5[i] + (11 / 84) * k6[i]);
    }
    system.derivative(t + h, trial, k7);
    this.evaluations += 6;
    let worst = 0;
    for (let i = 0; i < size; i++) {
      const early = (71 / 57600) * k1[i] - (71 / 16695) * k3[i] + (71 / 1920) * k4[i];
      const error = h * (early - (17253 / 339200) * k5[i] + (22 / 525) * k6[i] - k7[i] / 40);
      worst = Math.max(worst, Math.abs(error) / (Math.abs(trial[i]) + system.errorFloor[i]));
    }
    return worst / this.tolerance;
  }
}

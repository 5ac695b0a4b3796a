// The host's side of shaders/cells.wgsl.

/** How one phase is cut into cells. */
export interface Cells {
  /** The phase's outer edge, as log-enthalpy above the start of its law. */
  readonly riseLow: number;
  readonly scale: number;
  readonly count: number;
  /** log₂ of the cells in an octave. */
  readonly bits: number;
  /** As in the shader's `Phase`. */
  readonly softness: number;
}

/** The u at which a cell begins. */
export function cellStart(cell: number, bits: number): number {
  return (1 << (cell >> bits)) * (1 + (cell & ((1 << bits) - 1)) / (1 << bits));
}

/** Cells whose first octave spans at most `octave` in h, and whose last ends exactly on `riseHigh`. */
export function cutIntoCells(riseLow: number, riseHigh: number, octave: number, bits: number, softness = 0): Cells {
  const top = Math.min(1 + (riseHigh - riseLow) / octave, 2 ** 29);
  const octaves = 31 - Math.clz32(top);
  const count = Math.max(1, (octaves << bits) + Math.ceil((top / (1 << octaves) - 1) * (1 << bits)));
  return { riseLow, scale: (cellStart(count, bits) - 1) / (riseHigh - riseLow), count, bits, softness };
}

/** The first octave of a phase that thins out into the vacuum. */
export const SURFACE_OCTAVE = 2 ** -20;
/** The cells do not resolve a star whose central log-enthalpy is below this: a planet, in effect. */
export const LEAST_ENTHALPY = 8 * SURFACE_OCTAVE;
/** A core smaller than this share of the central log-enthalpy is too small for float32 to step out of, and to matter. */
export const SMALLEST_CORE = 2e-6;
/** Tables and crusts have kinks within a phase, which this many bits of cells an octave follow. */
export const RESAMPLED_BITS = 6;

/** Stands for infinity in the kernels that build a draw. */
export const NO_LIMIT = 2 ** 100;

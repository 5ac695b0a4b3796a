// Matter whose squared sound speed is constant, or linear in the energy density.

import { invertEnthalpyRise, type LawFunctions, LIGHT_SPEED_SQUARED } from "./law.js";

/** c_s² = 1/softness + gradient · (ε − energyLow). Matter of uniform density has softness 0. */
export interface SoundSpeedLaw {
  readonly kind: "soundSpeed";
  readonly pressureLow: number;
  readonly energyLow: number;
  readonly softness: number;
  readonly gradient: number;
}

export function soundSpeedLaw(pressureLow: number, energyLow: number, cs2: number, gradient = 0): SoundSpeedLaw {
  return { kind: "soundSpeed", pressureLow, energyLow, softness: 1 / cs2, gradient };
}

/** c_s² after the pressure has risen by `rise`, over its value at the start. */
function stiffening(law: SoundSpeedLaw, rise: number): number {
  return Math.sqrt(Math.max(0, 1 + 2 * law.gradient * law.softness ** 2 * rise));
}

function energyRise(law: SoundSpeedLaw, pressureRise: number): number {
  return (2 * law.softness * pressureRise) / (1 + stiffening(law, pressureRise));
}

export const soundSpeedFunctions: LawFunctions<SoundSpeedLaw> = {
  matter(law, logP, _side, out) {
    const pressure = Math.exp(logP);
    const rise = pressure - law.pressureLow;
    out.energy = law.energyLow + energyRise(law, rise);
    out.energySlope = (pressure * law.softness) / stiffening(law, rise);
  },
  enthalpyRise(law, logP) {
    const pressureRise = Math.exp(logP) - law.pressureLow;
    const d = energyRise(law, pressureRise);
    const A = law.energyLow + law.pressureLow;
    const logRise = Math.log1p((d + pressureRise) / A);
    if (law.gradient === 0) return logRise / (1 + law.softness);
    // h = ln(ε + p) − ∫ dε/(ε + p), where ε + p = A + B d + gradient d²/2.
    const B = 1 + 1 / law.softness;
    const discriminant = B * B - 2 * A * law.gradient;
    const t = d / (2 * A + B * d);
    const root = Math.sqrt(Math.abs(discriminant));
    if (root === 0) return logRise - 2 * t;
    return logRise - (2 * (discriminant > 0 ? Math.atanh(root * t) : Math.atan(root * t))) / root;
  },
  logPressure(law, enthalpyRise, logPHigh) {
    if (law.gradient !== 0)
      return invertEnthalpyRise(soundSpeedFunctions, law, enthalpyRise, Math.log(law.pressureLow), logPHigh);
    const rate = 1 + law.softness;
    return Math.log(law.pressureLow + ((law.energyLow + law.pressureLow) * Math.expm1(rate * enthalpyRise)) / rate);
  },
  causalUpTo: (law, logP) =>
    Math.max(1, stiffening(law, Math.exp(logP) - law.pressureLow)) <= law.softness * LIGHT_SPEED_SQUARED,
};

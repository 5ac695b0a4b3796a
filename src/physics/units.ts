// Inside isotov G = c = 1 and lengths are in km, so pressures and densities are in km⁻².
// Each constant is the size of a unit in that system: multiply on the way in, divide on the way out.

const G_CGS = 6.6743e-8;
export const C_CGS = 2.99792458e10;
export const HBAR_C_MEV_FM = 197.3269804;

export const SOLAR_MASS = 1.4766250382;
export const G_PER_CM3 = (G_CGS / C_CGS ** 2) * 1e10;
export const DYN_PER_CM2 = G_PER_CM3 / C_CGS ** 2;
export const MEV_PER_FM3 = 1.602176634e33 * DYN_PER_CM2;
export const PER_FM4 = HBAR_C_MEV_FM * MEV_PER_FM3;
export const MEV4 = MEV_PER_FM3 / HBAR_C_MEV_FM ** 3;
export const PER_M2 = 1e6;
export const PER_SOLAR_MASS2 = SOLAR_MASS ** -2;

/** The rest-mass density of one baryon per fm³, with m_B = 1.66e-24 g. */
export const BARYON_PER_FM3 = 1.66e-24 * 1e39 * G_PER_CM3;
/** 1e45 g cm², in km³. */
export const INERTIA_UNIT = 1e45 * G_PER_CM3 * 1e-25;

/** c, which turns a rate in km⁻¹ into one in s⁻¹; and c/2π, which turns ω in km⁻¹ into a frequency in kHz. */
export const KM_PER_SECOND = C_CGS * 1e-5;
export const KILOHERTZ = (C_CGS * 1e-8) / (2 * Math.PI);

/** The angular velocity of one turn a second, in km⁻¹. */
export const HERTZ = (2 * Math.PI) / (C_CGS * 1e-5);

/** In MeV. */
export const NEUTRON_MASS = 939.56542;
export const ELECTRON_MASS = 0.51099895;
export const MUON_MASS = 105.6583755;

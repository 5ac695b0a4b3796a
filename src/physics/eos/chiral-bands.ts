// The named bands of pressure from chiral effective field theory.

/** NEoST's fits, p = K (n/0.16)^Γ in MeV/fm³: K and Γ of p₋, and then of p₊. Stored results know a band by its place here, so add only at the end. */
export const NAMED_BANDS: Readonly<Record<string, readonly number[]>> = {
  hebeler: [1.676, 2.486, 2.814, 2.571],
  tews: [2.155, 2.991, 3.176, 2.586],
  lynn: [0.975, 1.844, 2.784, 2.628],
  drischler: [2.136, 2.623, 3.339, 2.951],
  "keller-n2lo": [1.81356, 2.39119, 3.49759, 3.00198],
  "keller-n3lo": [2.207, 2.361, 3.056, 2.814],
};

/** In fm⁻³: none of the fits holds beyond this. */
export const BANDS_END = 0.32;

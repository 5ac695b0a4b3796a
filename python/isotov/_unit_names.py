"""The unit of each number that has one. `npm run generate` writes this file."""

OPTION_UNITS = {
    "spin": "Hz",
    "dark_at": "MeV/fm^3",
    "masses": "Msun",
    "densities": "fm^-3",
    "pulsar": "Msun",
    "chiral_eft_range": "fm^-3",
    "pqcd": "fm^-3",
    "mass_prior": "Msun",
    "mass": "Msun",
    "extent": "km",
}

CENTRAL_UNITS = {
    "pressure": "MeV/fm^3",
    "energy-density": "MeV/fm^3",
    "rest-mass-density": "g/cm^3",
    "baryon-density": "fm^-3",
    "enthalpy": "",
}

PARAMETER_UNITS = {
    "pt": "MeV/fm^3",
    "jump": "MeV/fm^3",
    "eps_0": "MeV/fm^3",
    "eps_1": "MeV/fm^3",
    "eps_2": "MeV/fm^3",
    "eps_3": "MeV/fm^3",
    "eps_4": "MeV/fm^3",
    "eps_5": "MeV/fm^3",
    "B": "MeV/fm^3",
    "eps": "MeV/fm^3",
    "n_sat": "fm^-3",
    "n0": "fm^-3",
    "e_sat": "MeV",
    "k_sat": "MeV",
    "K0": "MeV",
    "q_sat": "MeV",
    "z_sat": "MeV",
    "e_sym": "MeV",
    "J": "MeV",
    "J_sym": "MeV",
    "S_v": "MeV",
    "l_sym": "MeV",
    "L": "MeV",
    "k_sym": "MeV",
    "q_sym": "MeV",
    "z_sym": "MeV",
    "kappa_sat": "MeV",
    "kappa_sym": "MeV",
    "length": "fm^-3",
    "n_0": "fm^-3",
    "u_lambda": "MeV",
    "u_sigma": "MeV",
    "u_xi": "MeV",
    "n_1": "fm^-3",
    "n_2": "fm^-3",
    "n_3": "fm^-3",
    "n_4": "fm^-3",
    "n_5": "fm^-3",
    "n_6": "fm^-3",
    "n_7": "fm^-3",
}

#: G Msun / c^2
KM_PER_MSUN = 1.4766250382

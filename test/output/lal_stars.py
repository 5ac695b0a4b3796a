"""Prints the maximum mass, and R and Lambda at 1.4 Msun, that LALSuite finds for each table."""

import sys

import lal
import lalsimulation

for path in sys.argv[1:]:
    family = lalsimulation.CreateSimNeutronStarFamily(lalsimulation.SimNeutronStarEOSFromFile(path), 1)
    mass = 1.4 * lal.MSUN_SI
    radius = lalsimulation.SimNeutronStarRadius(mass, family)
    tidal = 2 / 3 * lalsimulation.SimNeutronStarLoveNumberK2(mass, family) * (radius / (1.4 * lal.MRSUN_SI)) ** 5
    print(lalsimulation.SimNeutronStarMaximumMass(family) / lal.MSUN_SI, radius / 1000, tidal)

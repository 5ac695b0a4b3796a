import isotov
import numpy as np
import pytest
from astropy import constants, units
from astropy.table import Table

MEV = units.MeV / units.fm**3
# The bag model with B = 60 MeV/fm³, whose maximum mass is 2.033 (56/B)^½ (Witten 1984; Haensel et al. 1986).
P = np.geomspace(1e-3, 3000, 300)
EPS = 240 + 3 * P
HEAVIEST = 2.033 * (56 / 60) ** 0.5


@pytest.mark.parametrize(
    "convert",
    [
        lambda values: (values * MEV).to("GeV/fm3"),
        lambda values: (values * MEV / constants.c**2).cgs,
        lambda values: (values * MEV * constants.G / constants.c**4).to("km-2"),
        lambda values: Table({"x": (values * MEV).to("Pa")})["x"],
    ],
)
def test_a_table_has_the_units_of_its_arrays(solver, convert):
    found = solver.summary(isotov.Table(convert(P), convert(EPS)))
    assert found["max_mass_msun"][0] == pytest.approx(HEAVIEST, rel=2e-3)


def test_options_and_parameters_are_converted(solver):
    bag = solver.ensemble("bag", params={"B": [0.06] * units.GeV / units.fm**3}, masses=(1.4 * units.Msun).to("kg"))
    assert bag["max_mass_msun"][0] == pytest.approx(HEAVIEST, rel=2e-3)
    star = solver.grid("sly", at=(100 * MEV).to("Pa"))
    # reference/stars.csv
    assert star["mass_msun"][0] == pytest.approx(1.480119632, rel=1e-4)


class Foreign(np.ndarray):
    units = "GeV/fm**3"


def test_any_other_unit_is_refused(solver):
    for call, message in [
        (lambda: isotov.Table(P.view(Foreign), EPS.view(Foreign)), "not astropy's"),
        (lambda: isotov.Table(P * MEV, EPS), "only one"),
        (lambda: isotov.Table(P * units.km, EPS * MEV), "km, which cannot be converted"),
        (lambda: solver.ensemble("bag", params={"B": [145] * units.MeV}), "cannot be converted.*MeV/fm"),
        (lambda: solver.ensemble("piecewise", sample=1, prior={"gamma1": (2, 3) * units.km}), "cannot be converted"),
    ]:
        with pytest.raises(isotov.InputError, match=message):
            call()

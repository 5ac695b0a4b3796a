import inspect

import isotov
import numpy as np
import pytest


@pytest.fixture(scope="module")
def cpu():
    with isotov.Solver(backend="cpu") as solver:
        yield solver


def test_keywords_are_in_the_signature_and_the_docstring():
    assert {"pulsar", "mass_prior", "run_dir"} <= set(inspect.signature(isotov.Solver.ensemble).parameters)
    assert "in Msun (default: 1.4)" in isotov.Solver.summary.__doc__


def test_from_may_come_in_a_dict(cpu):
    assert cpu.grid("sly", **{"from": 50, "to": 60, "stars": 2})["p_c_mev_fm3"].tolist() == [50, 60]


def test_a_message_names_keywords_and_its_choices_work(cpu):
    twins = "css:base=sly,pt=35,jump=350,cs2=1"
    with pytest.raises(isotov.InputError, match=r"Pick one with branch=1 .* or branch=2") as caught:
        cpu.star(twins, mass=0.945)
    wide, narrow = (cpu.star(twins, mass=0.945, **choice["options"]).radius_km for choice in caught.value.choices)
    assert wide > narrow
    with pytest.raises(isotov.InputError, match="from_=9 is not below to=3"):
        cpu.grid("sly", from_=9, to=3)


def test_a_file_stands_for_any_number_of_tables(cpu, tmp_path):
    p = np.tile(np.linspace(0, 1500, 50), (201, 1))
    np.savez(tmp_path / "many.npz", p_mev_fm3=p, eps_mev_fm3=240 + 3 * p)
    assert len(cpu.summary(tmp_path / "many.npz")["max_mass_msun"]) == 201

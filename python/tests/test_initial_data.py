"""Initial data obeys Einstein's constraints, and other people's readers take it."""

import h5py
import numpy as np
import pytest
from kuibit.simdir import SimDir

POLYTROPE = "polytrope:K=100,gamma=2"
# From ../shared/reference/rotating.csv.
ROTATING = {"at": 56.7605, "axis_ratio": 0.7}
MSUN_KM = 1.4766250382


def violations(path):
    """The norms of the Hamiltonian and the momentum constraint over those of their matter terms, in second order."""
    with h5py.File(path) as file:
        data = {name: file[name][()] for name in file}
    step = data["x"][1] - data["x"][0]
    g, k = (np.array([[data[f"{t}{''.join(sorted(i + j))}"] for j in "xyz"] for i in "xyz"]) for t in "gk")
    v = np.array([data[f"vel{i}"] for i in "xyz"])

    def d(field):
        return np.array(np.gradient(field, step, axis=(-3, -2, -1)))

    def contract(indices, *fields):
        return np.einsum(indices.replace(",", "...,").replace("->", "...->") + "...", *fields)

    up = np.moveaxis(np.linalg.inv(np.moveaxis(g, (0, 1), (-2, -1))), (-2, -1), (0, 1))
    dg = d(g)
    gamma = contract("il,ljk->ijk", up, (dg.swapaxes(0, 1) + np.moveaxis(dg, 0, 2) - dg) / 2)
    trace = contract("iij->j", gamma)
    ricci = contract("iijk->jk", d(gamma)) - d(trace) + contract("l,ljk->jk", trace, gamma)
    ricci -= contract("ijl,lik->jk", gamma, gamma)
    mixed = contract("ik,kj->ij", up, k)
    density = data["rest_mass_density"] * (1 + data["specific_internal_energy"])
    flow = (density + data["pressure"]) * data["lorentz_factor"] ** 2
    energy, momentum = 16 * np.pi * (flow - data["pressure"]), 8 * np.pi * flow * contract("ij,j->i", g, v)
    hamiltonian = contract("jk,jk->", up, ricci) - contract("ij,ji->", mixed, mixed) - energy
    divergence = contract("iij->j", d(mixed)) + contract("l,lj->j", trace, mixed) - contract("lij,il->j", gamma, mixed)
    assert np.abs(contract("ii->", mixed)).max() < 1e-12
    # With no change in time, 2NK is the Lie derivative of the metric along the shift.
    shift = np.array([data[f"beta{i}"] for i in "xyz"])
    turned = contract("kj,ik->ij", g, d(shift))
    lie = contract("k,kij->ij", shift, dg) + turned + turned.swapaxes(0, 1)
    inner = (..., slice(2, -2), slice(2, -2), slice(2, -2))
    pairs = [(hamiltonian, energy), (divergence - momentum, momentum), (lie - 2 * data["lapse"] * k, lie)]
    return np.array([np.linalg.norm(error[inner]) / (np.linalg.norm(term[inner]) or 1) for error, term in pairs])


@pytest.mark.parametrize("star", [ROTATING, {"baryon_mass": 1.5}], ids=["rotating", "static"])
def test_the_constraints_fall_as_the_square_of_the_spacing(solver, star, tmp_path):
    found = []
    for size in (25, 49):
        solver.initial_data(POLYTROPE, **star, size=size, extent=18, output_units="msun", out=tmp_path / "star.h5")
        found.append(violations(tmp_path / "star.h5"))
    assert (found[1] <= found[0] / 3).all()
    assert found[1].max() < 0.02


@pytest.mark.filterwarnings("ignore:extent=12 cuts the star")
def test_kuibit_reads_the_toolkits_layout_with_the_right_axes(solver, tmp_path):
    box = {"size": (9, 11, 13), "extent": 12}
    numbers = solver.initial_data(POLYTROPE, **ROTATING, **box, layout="carpet", out=tmp_path / "admbase-star.xyz.h5")
    assert numbers["spin_hz"] == pytest.approx(792.16936, rel=3e-6)
    solver.initial_data(POLYTROPE, **ROTATING, **box, output_units="msun", out=tmp_path / "plain.h5")
    fields = SimDir(str(tmp_path)).gf.xyz
    with h5py.File(tmp_path / "plain.h5") as plain:
        for theirs, ours in {"alp": "lapse", "rho": "rest_mass_density", "vel[0]": "velx", "kyz": "kyz"}.items():
            grid = fields[theirs][0].get_level(0)
            assert np.array_equal(grid.data, plain[ours])
            assert np.allclose([grid.x0, grid.x1], [[-12 / MSUN_KM], [12 / MSUN_KM]])
    rho, vely = (fields[name][0].get_level(0) for name in ("rho", "vel[1]"))
    # The well-known polytrope of ρ_c = 1.28e-3 is flat along z, and turns counterclockwise about it.
    assert rho([0, 0, 0]) == pytest.approx(1.28e-3, rel=1e-5)
    assert rho.data[-1, 5, 6] > 0 == rho.data[4, 5, -1]
    assert vely([4, 0, 0]) > 0


@pytest.mark.filterwarnings("ignore::isotov.IsotovWarning")
def test_the_rest_mass_can_be_the_tables_own(solver, shared):
    usual, own = (solver.star(shared / "eos/compose/SLy9", at=100, mass_per_baryon=one) for one in (None, "table"))
    stated = float((shared / "eos/compose/SLy9/eos.thermo").read_text().split()[0]) * 1.78266192e-27
    assert own["rest_mass_density_g_cm3"][0] / usual["rest_mass_density_g_cm3"][0] == pytest.approx(stated / 1.66e-24)


def test_the_gpu_gives_the_same_rotating_star_under_this_runtime(solver):
    stars = solver.grid(POLYTROPE, at=[ROTATING["at"]], axis_ratio=0.7)
    assert stars["spin_hz"][0] == pytest.approx(792.16936, rel=5e-4)

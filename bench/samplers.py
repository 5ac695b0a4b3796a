"""`infer` against nautilus, on the same likelihood: python bench/samplers.py [FOLDER OF MOCK BINARIES [SECONDS]]

Without a folder, it takes three radii that are known to 0.1 km. SECONDS limits nautilus.
"""

import sys
import time

import isotov
import nautilus
import numpy as np

SAMPLES = 2000
SHARES = [0.05, 0.5, 0.95]

if len(sys.argv) > 1:
    model, observed = "soundspeed:base=metamodel", {"binary": f"{sys.argv[1]}/*.csv"}
else:
    stars = [((1.2, 0.02), (12.0, 0.1)), ((1.6, 0.02), (11.9, 0.1)), ((2.0, 0.02), (11.3, 0.1))]
    model, observed = "piecewise", {"mass_radius": stars}


def report(name, seconds, draws, effective, log_evidence, radii):
    print(f"{name}: {seconds:.0f} s, {draws} draws, {effective:.0f} effective samples, ln Z = {log_evidence}", end="")
    print(f", R at 1.4 Msun = {np.round(radii, 3)}", flush=True)


with isotov.Solver(backend="gpu") as solver:
    # This reads the files, for both samplers.
    likelihood = solver.likelihood(model, **observed)

    began = time.perf_counter()
    found = solver.infer(model, samples=SAMPLES, seed=1, **observed)
    row = found["radius_km_at_1.4"]
    report(
        "infer",
        time.perf_counter() - began,
        found.provenance["options"]["solvedDraws"],
        found.effective_samples,
        f"{found.log_evidence:.2f} +- {found.log_evidence_error:.2f}",
        [row["q05"], row["median"], row["q95"]],
    )

    began = time.perf_counter()
    size = len(likelihood.parameters)
    sampler = nautilus.Sampler(likelihood.prior_transform, likelihood, n_dim=size, vectorized=True, n_batch=512, seed=1)
    sampler.run(n_eff=SAMPLES, discard_exploration=True, timeout=float(sys.argv[2]) if len(sys.argv) > 2 else np.inf)
    seconds = time.perf_counter() - began
    points, log_weights, _ = sampler.posterior()
    weights = np.exp(log_weights - log_weights.max())
    chosen = np.random.default_rng(1).choice(len(points), 8000, p=weights / weights.sum())
    solved = solver.ensemble(model, params=dict(zip(likelihood.parameters, points[chosen].T, strict=True)))
    radii = np.quantile(solved["radius_km_at_1.4"], SHARES)
    report("nautilus", seconds, sampler.n_like, sampler.n_eff, f"{sampler.log_z:.2f}", radii)

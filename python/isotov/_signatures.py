"""The signatures of a Solver's methods. `npm run generate` writes this file from the table of options."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from ._arguments import FilePath, Samples, Words
from ._family import Family
from ._keywords import OPTIONS
from ._likelihood import Likelihood
from ._options import Eos, sent_options
from ._parametrisation import Parametrisation
from ._posterior import Posterior
from ._result import Result, Star, Validation


class SolverCalls(ABC):
    """The methods of a Solver that take options."""

    def __init__(
        self,
        *,
        accuracy: str | None = None,
        backend: str | None = None,
        adapter: str | int | None = None,
        require_hardware: bool | None = None,
        threads: int | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> None:
        """Starts the solver's process.

        Args:
            accuracy: the largest relative error of masses and radii: 2e-3, 1e-4, 2e-5 in turn (fast | standard | high;
                default: standard).
            backend: auto takes a GPU, then a software adapter, then the CPU, though the command solves a small summary
                on the CPU; gpu never falls back (auto | gpu | cpu; default: auto).
            adapter: part of an adapter's name, or a card's index, PCI address or UUID; see "isotov doctor".
            require_hardware: fail if there is no hardware GPU, as a Slurm job that was allotted one does anyway.
            threads: worker threads (default: the cores that this process was allotted; results do not depend on it).
            batch_size: the most stars in one dispatch (results do not depend on it).
            progress: Whether long calls show a bar (default: in a terminal or a notebook).
        """
        self._open(progress, sent_options(locals(), OPTIONS["solver"]))

    def grid(
        self,
        eos: Eos | Sequence[Eos],
        *,
        stars: int | None = None,
        from_: float | None = None,
        to: float | None = None,
        at: ArrayLike | None = None,
        central: str | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        dark: Eos | None = None,
        dark_at: ArrayLike | None = None,
        dark_fraction: ArrayLike | None = None,
        anisotropy: str | None = None,
        rotation: str | None = None,
        kepler_fraction: ArrayLike | None = None,
        axis_ratio: ArrayLike | None = None,
        baryon_mass: float | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        run_dir: FilePath | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """One row a star, EOS by EOS.

        Args:
            eos: A built-in name, a model, a file or a Table; or a list of them.
            stars: the stars for each EOS, evenly spaced in the logarithm of the central value (default: 200).
            from_: the lowest central value (default: that of about 0.1 Msun).
            to: the highest central value (default: just past the maximum mass).
            at: a list of central values, in place of a range.
            central: what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in
                g/cm^3, baryon densities in fm^-3, or log-enthalpies (pressure | energy-density | rest-mass-density |
                baryon-density | enthalpy; default: pressure).
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            dark: a second fluid: fermion:m=1000,y=0.01 or boson:m=400,y=0.05, with m in MeV and y in 1/MeV; or any EOS.
            dark_at: its central pressures, each of which makes a sequence, in MeV/fm^3.
            dark_fraction: the dark fluid's shares of the gravitational mass, each of which makes a sequence.
            anisotropy: anisotropic pressure: bowers-liang or horvat, and its strengths, each of which makes a sequence,
                as in horvat:-1,0,1.
            rotation: slow is of second order in the spin, and rapid is exact (slow | rapid; default: slow, for a
                frequency).
            kepler_fraction: in place of a frequency: the equator's speed over that of an orbit there; at 1 the star
                sheds mass.
            axis_ratio: in place of a frequency: the polar over the equatorial coordinate radius.
            baryon_mass: in place of a central value: the stable star of this baryon mass; a grid has one for each spin,
                in Msun.
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            run_dir: keep finished pieces here, so that the same job resumes (results do not depend on it).
        """
        return self._grid(eos, sent_options(locals(), OPTIONS["grid"]))

    def grid_batches(
        self,
        eos: Eos | Sequence[Eos],
        *,
        stars: int | None = None,
        from_: float | None = None,
        to: float | None = None,
        at: ArrayLike | None = None,
        central: str | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        dark: Eos | None = None,
        dark_at: ArrayLike | None = None,
        dark_fraction: ArrayLike | None = None,
        anisotropy: str | None = None,
        rotation: str | None = None,
        kepler_fraction: ArrayLike | None = None,
        axis_ratio: ArrayLike | None = None,
        baryon_mass: float | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        run_dir: FilePath | None = None,
        **unknown: NoReturn,
    ) -> Iterator[Result]:
        """`grid` in batches, and so in flat memory. The last batch has the whole provenance.

        Args:
            eos: A built-in name, a model, a file or a Table; or a list of them.
            stars: the stars for each EOS, evenly spaced in the logarithm of the central value (default: 200).
            from_: the lowest central value (default: that of about 0.1 Msun).
            to: the highest central value (default: just past the maximum mass).
            at: a list of central values, in place of a range.
            central: what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in
                g/cm^3, baryon densities in fm^-3, or log-enthalpies (pressure | energy-density | rest-mass-density |
                baryon-density | enthalpy; default: pressure).
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            dark: a second fluid: fermion:m=1000,y=0.01 or boson:m=400,y=0.05, with m in MeV and y in 1/MeV; or any EOS.
            dark_at: its central pressures, each of which makes a sequence, in MeV/fm^3.
            dark_fraction: the dark fluid's shares of the gravitational mass, each of which makes a sequence.
            anisotropy: anisotropic pressure: bowers-liang or horvat, and its strengths, each of which makes a sequence,
                as in horvat:-1,0,1.
            rotation: slow is of second order in the spin, and rapid is exact (slow | rapid; default: slow, for a
                frequency).
            kepler_fraction: in place of a frequency: the equator's speed over that of an orbit there; at 1 the star
                sheds mass.
            axis_ratio: in place of a frequency: the polar over the equatorial coordinate radius.
            baryon_mass: in place of a central value: the stable star of this baryon mass; a grid has one for each spin,
                in Msun.
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            run_dir: keep finished pieces here, so that the same job resumes (results do not depend on it).
        """
        return self._grid_batches(eos, sent_options(locals(), OPTIONS["grid"]))

    def summary(
        self,
        eos: Eos | Sequence[Eos],
        *,
        masses: ArrayLike | None = None,
        curve: int | None = None,
        densities: ArrayLike | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        pulsar: Sequence[tuple[float, float]] | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        mass_radius_columns: Words | Sequence[Words | None] | None = None,
        binary: Samples | Sequence[Samples] | None = None,
        binary_columns: Words | Sequence[Words | None] | None = None,
        redshift: float | Sequence[float | None] | None = None,
        nsbh: Samples | Sequence[Samples] | None = None,
        nsbh_columns: Words | Sequence[Words | None] | None = None,
        nsbh_redshift: float | Sequence[float | None] | None = None,
        chiral_eft: FilePath | tuple[FilePath, FilePath] | None = None,
        chiral_eft_range: tuple[float, float | str] | None = None,
        pqcd: float | str | None = None,
        measured: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        upper_limit: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        mass_prior: tuple[float, float | str] | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """One row an EOS: its maximum mass, and its radius and Lambda at `masses`.

        Args:
            eos: A built-in name, a model, a file or a Table; or a list of them.
            masses: give the radius and Lambda at these masses, in Msun (default: 1.4).
            curve: also keep this many stars along each EOS's curve of M, R and Lambda.
            densities: give p, eps and the squared sound speed at these baryon densities, in fm^-3.
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            pulsar: a pulsar's mass and its standard deviation, in Msun.
            mass_radius: samples of a star's mass and radius; or a Gaussian, as in 1.44:0.15,13.0:1.1, with any
                correlation as a third item (a file, or a pattern such as events/*.h5).
            mass_radius_columns: where a file does not say, for each column: mass, radius, weight, prior or _ (once for
                all the files, or once for each).
            binary: samples of a binary's masses and tidal deformabilities (a file, or a pattern such as events/*.h5).
            binary_columns: where a file does not say, for each column: m1_source, m2_source (or m1, m2),
                chirp_mass_source, mass_ratio, lambda1, lambda2, lambda_tilde, delta_lambda_tilde, weight, prior or _
                (once for all the files, or once for each).
            redshift: the redshift of a binary whose masses are not those of the source (once for all the files, or once
                for each).
            nsbh: samples of the masses of a black hole and a star, and of the star's tidal deformability (a file, or a
                pattern such as events/*.h5).
            nsbh_columns: where such a file does not say, its columns, named as for two stars (once for all the files,
                or once for each).
            nsbh_redshift: the redshift of a black hole and a star whose masses are not those of the source (once for
                all the files, or once for each).
            chiral_eft: a band of pressure from chiral EFT: hebeler, tews, lynn, drischler, keller-n2lo, keller-n3lo; a
                file of n and both edges; or the files of the two edges, as LOW,HIGH.
            chiral_eft_range: the baryon densities over which that band counts, in fm^-3 (default: 0.1:0.176 for a named
                band; for a file, from 0.12 to its end or 0.32).
            pqcd: require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from
                the heaviest star's centre, in fm^-3.
            measured: a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5.
            upper_limit: an upper limit on any parameter or result, with that limit's own error, as in
                max_mass_msun=2.3:0.15.
            bounds: ranges of any columns, with either end open; a draw outside has no likelihood.
            mass_prior: the uniform prior on a star's mass, where max is each EOS's own maximum, in Msun (default:
                1:max).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
        """
        return self._summary(eos, sent_options(locals(), OPTIONS["summary"]))

    def ensemble(
        self,
        source: Eos,
        *,
        params: Any | None = None,
        rename: Mapping[str, str] | None = None,
        sample: int | None = None,
        seed: int | None = None,
        prior: Mapping[str, Sequence[float | str] | float] | str | None = None,
        id_column: str | None = None,
        masses: ArrayLike | None = None,
        curve: int | None = None,
        densities: ArrayLike | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        pulsar: Sequence[tuple[float, float]] | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        mass_radius_columns: Words | Sequence[Words | None] | None = None,
        binary: Samples | Sequence[Samples] | None = None,
        binary_columns: Words | Sequence[Words | None] | None = None,
        redshift: float | Sequence[float | None] | None = None,
        nsbh: Samples | Sequence[Samples] | None = None,
        nsbh_columns: Words | Sequence[Words | None] | None = None,
        nsbh_redshift: float | Sequence[float | None] | None = None,
        chiral_eft: FilePath | tuple[FilePath, FilePath] | None = None,
        chiral_eft_range: tuple[float, float | str] | None = None,
        pqcd: float | str | None = None,
        measured: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        upper_limit: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        mass_prior: tuple[float, float | str] | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        run_dir: FilePath | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """The summary of each draw. A draw that is no EOS, or a bad table, is a row whose `status` says why.

        Args:
            source: A model; or a Table, a folder or a file of many EOSs.
            params: a table with a column for each of a model's parameters; other columns are carried through.
            rename: new names for columns of the file of parameters.
            sample: draw this many from a model's prior.
            seed: the seed of the draws from the prior (default: 0).
            prior: in place of those that "isotov eos list" shows, for each parameter LOW:HIGH, log:LOW:HIGH, or
                normal:MEAN:SIGMA with any :LOW:HIGH after it; or the name of a prior: lvk.
            id_column: the column that tells the EOSs of a long table apart, if its name is not a usual one.
            masses: give the radius and Lambda at these masses, in Msun (default: 1.4).
            curve: also keep this many stars along each EOS's curve of M, R and Lambda.
            densities: give p, eps and the squared sound speed at these baryon densities, in fm^-3.
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            pulsar: a pulsar's mass and its standard deviation, in Msun.
            mass_radius: samples of a star's mass and radius; or a Gaussian, as in 1.44:0.15,13.0:1.1, with any
                correlation as a third item (a file, or a pattern such as events/*.h5).
            mass_radius_columns: where a file does not say, for each column: mass, radius, weight, prior or _ (once for
                all the files, or once for each).
            binary: samples of a binary's masses and tidal deformabilities (a file, or a pattern such as events/*.h5).
            binary_columns: where a file does not say, for each column: m1_source, m2_source (or m1, m2),
                chirp_mass_source, mass_ratio, lambda1, lambda2, lambda_tilde, delta_lambda_tilde, weight, prior or _
                (once for all the files, or once for each).
            redshift: the redshift of a binary whose masses are not those of the source (once for all the files, or once
                for each).
            nsbh: samples of the masses of a black hole and a star, and of the star's tidal deformability (a file, or a
                pattern such as events/*.h5).
            nsbh_columns: where such a file does not say, its columns, named as for two stars (once for all the files,
                or once for each).
            nsbh_redshift: the redshift of a black hole and a star whose masses are not those of the source (once for
                all the files, or once for each).
            chiral_eft: a band of pressure from chiral EFT: hebeler, tews, lynn, drischler, keller-n2lo, keller-n3lo; a
                file of n and both edges; or the files of the two edges, as LOW,HIGH.
            chiral_eft_range: the baryon densities over which that band counts, in fm^-3 (default: 0.1:0.176 for a named
                band; for a file, from 0.12 to its end or 0.32).
            pqcd: require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from
                the heaviest star's centre, in fm^-3.
            measured: a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5.
            upper_limit: an upper limit on any parameter or result, with that limit's own error, as in
                max_mass_msun=2.3:0.15.
            bounds: ranges of any columns, with either end open; a draw outside has no likelihood.
            mass_prior: the uniform prior on a star's mass, where max is each EOS's own maximum, in Msun (default:
                1:max).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            run_dir: keep finished pieces here, so that the same job resumes (results do not depend on it).
        """
        return self._ensemble(source, sent_options(locals(), OPTIONS["ensemble"]))

    def ensemble_batches(
        self,
        source: Eos,
        *,
        params: Any | None = None,
        rename: Mapping[str, str] | None = None,
        sample: int | None = None,
        seed: int | None = None,
        prior: Mapping[str, Sequence[float | str] | float] | str | None = None,
        id_column: str | None = None,
        masses: ArrayLike | None = None,
        curve: int | None = None,
        densities: ArrayLike | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        pulsar: Sequence[tuple[float, float]] | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        mass_radius_columns: Words | Sequence[Words | None] | None = None,
        binary: Samples | Sequence[Samples] | None = None,
        binary_columns: Words | Sequence[Words | None] | None = None,
        redshift: float | Sequence[float | None] | None = None,
        nsbh: Samples | Sequence[Samples] | None = None,
        nsbh_columns: Words | Sequence[Words | None] | None = None,
        nsbh_redshift: float | Sequence[float | None] | None = None,
        chiral_eft: FilePath | tuple[FilePath, FilePath] | None = None,
        chiral_eft_range: tuple[float, float | str] | None = None,
        pqcd: float | str | None = None,
        measured: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        upper_limit: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        mass_prior: tuple[float, float | str] | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        run_dir: FilePath | None = None,
        **unknown: NoReturn,
    ) -> Iterator[Result]:
        """`ensemble` in batches, and so in flat memory. The last batch has the whole provenance.

        Args:
            source: A model; or a Table, a folder or a file of many EOSs.
            params: a table with a column for each of a model's parameters; other columns are carried through.
            rename: new names for columns of the file of parameters.
            sample: draw this many from a model's prior.
            seed: the seed of the draws from the prior (default: 0).
            prior: in place of those that "isotov eos list" shows, for each parameter LOW:HIGH, log:LOW:HIGH, or
                normal:MEAN:SIGMA with any :LOW:HIGH after it; or the name of a prior: lvk.
            id_column: the column that tells the EOSs of a long table apart, if its name is not a usual one.
            masses: give the radius and Lambda at these masses, in Msun (default: 1.4).
            curve: also keep this many stars along each EOS's curve of M, R and Lambda.
            densities: give p, eps and the squared sound speed at these baryon densities, in fm^-3.
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            pulsar: a pulsar's mass and its standard deviation, in Msun.
            mass_radius: samples of a star's mass and radius; or a Gaussian, as in 1.44:0.15,13.0:1.1, with any
                correlation as a third item (a file, or a pattern such as events/*.h5).
            mass_radius_columns: where a file does not say, for each column: mass, radius, weight, prior or _ (once for
                all the files, or once for each).
            binary: samples of a binary's masses and tidal deformabilities (a file, or a pattern such as events/*.h5).
            binary_columns: where a file does not say, for each column: m1_source, m2_source (or m1, m2),
                chirp_mass_source, mass_ratio, lambda1, lambda2, lambda_tilde, delta_lambda_tilde, weight, prior or _
                (once for all the files, or once for each).
            redshift: the redshift of a binary whose masses are not those of the source (once for all the files, or once
                for each).
            nsbh: samples of the masses of a black hole and a star, and of the star's tidal deformability (a file, or a
                pattern such as events/*.h5).
            nsbh_columns: where such a file does not say, its columns, named as for two stars (once for all the files,
                or once for each).
            nsbh_redshift: the redshift of a black hole and a star whose masses are not those of the source (once for
                all the files, or once for each).
            chiral_eft: a band of pressure from chiral EFT: hebeler, tews, lynn, drischler, keller-n2lo, keller-n3lo; a
                file of n and both edges; or the files of the two edges, as LOW,HIGH.
            chiral_eft_range: the baryon densities over which that band counts, in fm^-3 (default: 0.1:0.176 for a named
                band; for a file, from 0.12 to its end or 0.32).
            pqcd: require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from
                the heaviest star's centre, in fm^-3.
            measured: a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5.
            upper_limit: an upper limit on any parameter or result, with that limit's own error, as in
                max_mass_msun=2.3:0.15.
            bounds: ranges of any columns, with either end open; a draw outside has no likelihood.
            mass_prior: the uniform prior on a star's mass, where max is each EOS's own maximum, in Msun (default:
                1:max).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            run_dir: keep finished pieces here, so that the same job resumes (results do not depend on it).
        """
        return self._ensemble_batches(source, sent_options(locals(), OPTIONS["ensemble"]))

    def infer(
        self,
        model: str | Parametrisation,
        *,
        samples: int | None = None,
        seed: int | None = None,
        prior: Mapping[str, Sequence[float | str] | float] | str | None = None,
        given: Words | None = None,
        masses: ArrayLike | None = None,
        curve: int | None = None,
        densities: ArrayLike | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        pulsar: Sequence[tuple[float, float]] | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        mass_radius_columns: Words | Sequence[Words | None] | None = None,
        binary: Samples | Sequence[Samples] | None = None,
        binary_columns: Words | Sequence[Words | None] | None = None,
        redshift: float | Sequence[float | None] | None = None,
        nsbh: Samples | Sequence[Samples] | None = None,
        nsbh_columns: Words | Sequence[Words | None] | None = None,
        nsbh_redshift: float | Sequence[float | None] | None = None,
        chiral_eft: FilePath | tuple[FilePath, FilePath] | None = None,
        chiral_eft_range: tuple[float, float | str] | None = None,
        pqcd: float | str | None = None,
        measured: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        upper_limit: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        mass_prior: tuple[float, float | str] | None = None,
        levels: ArrayLike | None = None,
        run_dir: FilePath | None = None,
        extra_term: Callable[[Result], ArrayLike] | None = None,
        **unknown: NoReturn,
    ) -> Posterior:
        """Samples the posterior until it has converged. The result has its quantiles, evidence, figures and `draws`.

        Args:
            model: A model, whose name may fix some of its parameters. Or a function from one draw's parameters, in the
                order of `prior`, to a Table, or to None if they give no EOS.
            samples: stop at this many effective samples (default: 2000).
            seed: the seed of the run (default: 0).
            prior: in place of those that "isotov eos list" shows, for each parameter LOW:HIGH, log:LOW:HIGH, or
                normal:MEAN:SIGMA with any :LOW:HIGH after it; or the name of a prior: lvk.
            given: these kinds of observation count as prior: the evidence is divided by theirs, and the prior's band
                lies under them (pulsar | mass-radius | binary | nsbh | chiral-eft | pqcd | measured | upper-limit |
                bounds).
            masses: give the radius and Lambda at these masses, in Msun (default: 1.4).
            curve: also keep this many stars along each EOS's curve of M, R and Lambda.
            densities: give p, eps and the squared sound speed at these baryon densities, in fm^-3.
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            pulsar: a pulsar's mass and its standard deviation, in Msun.
            mass_radius: samples of a star's mass and radius; or a Gaussian, as in 1.44:0.15,13.0:1.1, with any
                correlation as a third item (a file, or a pattern such as events/*.h5).
            mass_radius_columns: where a file does not say, for each column: mass, radius, weight, prior or _ (once for
                all the files, or once for each).
            binary: samples of a binary's masses and tidal deformabilities (a file, or a pattern such as events/*.h5).
            binary_columns: where a file does not say, for each column: m1_source, m2_source (or m1, m2),
                chirp_mass_source, mass_ratio, lambda1, lambda2, lambda_tilde, delta_lambda_tilde, weight, prior or _
                (once for all the files, or once for each).
            redshift: the redshift of a binary whose masses are not those of the source (once for all the files, or once
                for each).
            nsbh: samples of the masses of a black hole and a star, and of the star's tidal deformability (a file, or a
                pattern such as events/*.h5).
            nsbh_columns: where such a file does not say, its columns, named as for two stars (once for all the files,
                or once for each).
            nsbh_redshift: the redshift of a black hole and a star whose masses are not those of the source (once for
                all the files, or once for each).
            chiral_eft: a band of pressure from chiral EFT: hebeler, tews, lynn, drischler, keller-n2lo, keller-n3lo; a
                file of n and both edges; or the files of the two edges, as LOW,HIGH.
            chiral_eft_range: the baryon densities over which that band counts, in fm^-3 (default: 0.1:0.176 for a named
                band; for a file, from 0.12 to its end or 0.32).
            pqcd: require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from
                the heaviest star's centre, in fm^-3.
            measured: a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5.
            upper_limit: an upper limit on any parameter or result, with that limit's own error, as in
                max_mass_msun=2.3:0.15.
            bounds: ranges of any columns, with either end open; a draw outside has no likelihood.
            mass_prior: the uniform prior on a star's mass, where max is each EOS's own maximum, in Msun (default:
                1:max).
            levels: the central intervals of the table, the bands and the contours, in percent (default: 68,95 in
                figures and in LaTeX, and 68,90 in other tables).
            run_dir: keep finished pieces here, so that the same job resumes (results do not depend on it).
            extra_term: A further term of ln L. It gets a batch of solved draws, and gives a number for each.
        """
        return self._infer(model, extra_term, sent_options(locals(), OPTIONS["infer"]))

    def family(
        self,
        eos: Eos | Sequence[Eos],
        *,
        stars: int | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        **unknown: NoReturn,
    ) -> Family:
        """The radius, Lambda and baryon mass of the stable stars, as functions of their mass.

        Args:
            eos: A built-in name, a model, a file or a Table; or a list of them.
            stars: the stars that are solved for each EOS, between which it interpolates (default: 8000).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
        """
        return self._family(eos, sent_options(locals(), OPTIONS["family"]))

    def eos(
        self,
        eos: Eos,
        *,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        extra: Words | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """The matter, as `n_fm3`, `p_mev_fm3`, `eps_mev_fm3` and `cs2`. A jump is two rows at one pressure.

        Args:
            eos: A built-in name, a model, a file or a Table.
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            extra: further columns: the neutrons, protons, electrons, muons and hyperons per baryon (composition).
        """
        return self._eos(eos, sent_options(locals(), OPTIONS["eos"]))

    def likelihood(
        self,
        model: str | Parametrisation,
        *,
        pulsar: Sequence[tuple[float, float]] | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        mass_radius_columns: Words | Sequence[Words | None] | None = None,
        binary: Samples | Sequence[Samples] | None = None,
        binary_columns: Words | Sequence[Words | None] | None = None,
        redshift: float | Sequence[float | None] | None = None,
        nsbh: Samples | Sequence[Samples] | None = None,
        nsbh_columns: Words | Sequence[Words | None] | None = None,
        nsbh_redshift: float | Sequence[float | None] | None = None,
        chiral_eft: FilePath | tuple[FilePath, FilePath] | None = None,
        chiral_eft_range: tuple[float, float | str] | None = None,
        pqcd: float | str | None = None,
        measured: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        upper_limit: Mapping[str, tuple[float, float]] | Sequence[Mapping[str, tuple[float, float]]] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        mass_prior: tuple[float, float | str] | None = None,
        parameters: Words | None = None,
        prior: Mapping[str, Sequence[float | str] | float] | str | None = None,
        conversion: str | None = None,
        end: Words | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        **unknown: NoReturn,
    ) -> Likelihood:
        """ln L as a function of the model's parameters, for a sampler. The observations are read here, once.

        Args:
            model: A model, whose name may fix some of its parameters. Or a function from one draw's parameters, in the
                order of `prior`, to a Table, or to None if they give no EOS.
            pulsar: a pulsar's mass and its standard deviation, in Msun.
            mass_radius: samples of a star's mass and radius; or a Gaussian, as in 1.44:0.15,13.0:1.1, with any
                correlation as a third item (a file, or a pattern such as events/*.h5).
            mass_radius_columns: where a file does not say, for each column: mass, radius, weight, prior or _ (once for
                all the files, or once for each).
            binary: samples of a binary's masses and tidal deformabilities (a file, or a pattern such as events/*.h5).
            binary_columns: where a file does not say, for each column: m1_source, m2_source (or m1, m2),
                chirp_mass_source, mass_ratio, lambda1, lambda2, lambda_tilde, delta_lambda_tilde, weight, prior or _
                (once for all the files, or once for each).
            redshift: the redshift of a binary whose masses are not those of the source (once for all the files, or once
                for each).
            nsbh: samples of the masses of a black hole and a star, and of the star's tidal deformability (a file, or a
                pattern such as events/*.h5).
            nsbh_columns: where such a file does not say, its columns, named as for two stars (once for all the files,
                or once for each).
            nsbh_redshift: the redshift of a black hole and a star whose masses are not those of the source (once for
                all the files, or once for each).
            chiral_eft: a band of pressure from chiral EFT: hebeler, tews, lynn, drischler, keller-n2lo, keller-n3lo; a
                file of n and both edges; or the files of the two edges, as LOW,HIGH.
            chiral_eft_range: the baryon densities over which that band counts, in fm^-3 (default: 0.1:0.176 for a named
                band; for a file, from 0.12 to its end or 0.32).
            pqcd: require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from
                the heaviest star's centre, in fm^-3.
            measured: a Gaussian measurement of any parameter or result, as in radius_km_at_1.4=12:0.5.
            upper_limit: an upper limit on any parameter or result, with that limit's own error, as in
                max_mass_msun=2.3:0.15.
            bounds: ranges of any columns, with either end open; a draw outside has no likelihood.
            mass_prior: the uniform prior on a star's mass, where max is each EOS's own maximum, in Msun (default:
                1:max).
            parameters: the parameters that are free, in order (default: those that the model's prior draws).
            prior: in place of those that "isotov eos list" shows, for each parameter LOW:HIGH, log:LOW:HIGH, or
                normal:MEAN:SIGMA with any :LOW:HIGH after it; or the name of a prior: lvk.
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
        """
        return self._likelihood(model, sent_options(locals(), OPTIONS["likelihood"]))

    def star(
        self,
        eos: Eos,
        *,
        mass: float | None = None,
        baryon_mass: float | None = None,
        branch: int | None = None,
        at: float | None = None,
        central: str | None = None,
        mass_per_baryon: float | str | None = None,
        formulation: str | None = None,
        spin: ArrayLike | None = None,
        rotation: str | None = None,
        kepler_fraction: ArrayLike | None = None,
        axis_ratio: ArrayLike | None = None,
        points: int | None = None,
        extent: float | None = None,
        extra: Words | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        **unknown: NoReturn,
    ) -> Star:
        """The star of this `mass`, or `at` this central value. With a spin, its rows are a meridional section.

        Args:
            eos: A built-in name, a model, a file or a Table.
            mass: the gravitational mass of a stable star, in Msun.
            baryon_mass: in place of that, its baryon mass, in Msun.
            branch: where twins have that mass: 1 for the lower central pressure, 2 for the higher.
            at: the central value, in place of a mass.
            central: what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in
                g/cm^3, baryon densities in fm^-3, or log-enthalpies (pressure | energy-density | rest-mass-density |
                baryon-density | enthalpy; default: pressure).
            mass_per_baryon: for the rest-mass density and the baryon mass: a number; table, for the one that a CompOSE
                table states; or surface, for no internal energy there, in MeV (default: 1.66e-24 g).
            formulation: the equations that the CPU integrates (isotropic | rescaled | algebraic; default: isotropic).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            rotation: slow is of second order in the spin, and rapid is exact (slow | rapid; default: slow, for a
                frequency).
            kepler_fraction: in place of a frequency: the equator's speed over that of an orbit there; at 1 the star
                sheds mass.
            axis_ratio: in place of a frequency: the polar over the equatorial coordinate radius.
            points: rows from the centre to the surface, evenly spaced in the isotropic radius (default: 201).
            extent: the isotropic radius up to which rows go on, in km (default: twice the star's).
            extra: further columns: the neutrons, protons, electrons, muons and hyperons per baryon (composition).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
        """
        return self._star(eos, sent_options(locals(), OPTIONS["star"]))

    def initial_data(
        self,
        eos: Eos,
        *,
        mass: float | None = None,
        baryon_mass: float | None = None,
        branch: int | None = None,
        at: float | None = None,
        central: str | None = None,
        mass_per_baryon: float | str | None = None,
        formulation: str | None = None,
        spin: ArrayLike | None = None,
        rotation: str | None = None,
        kepler_fraction: ArrayLike | None = None,
        axis_ratio: ArrayLike | None = None,
        size: int | Sequence[int] | None = None,
        extent: float | None = None,
        layout: str | None = None,
        output_units: str | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        out: FilePath,
        **unknown: NoReturn,
    ) -> dict[str, float]:
        """Writes one star on a Cartesian grid, for an evolution. Gives the star's mass, radius and spin.

        Args:
            eos: A built-in name, a model, a file or a Table.
            mass: the gravitational mass of a stable star, in Msun.
            baryon_mass: in place of that, its baryon mass, in Msun.
            branch: where twins have that mass: 1 for the lower central pressure, 2 for the higher.
            at: the central value, in place of a mass.
            central: what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in
                g/cm^3, baryon densities in fm^-3, or log-enthalpies (pressure | energy-density | rest-mass-density |
                baryon-density | enthalpy; default: pressure).
            mass_per_baryon: for the rest-mass density and the baryon mass: a number; table, for the one that a CompOSE
                table states; or surface, for no internal energy there, in MeV (default: 1.66e-24 g).
            formulation: the equations that the CPU integrates (isotropic | rescaled | algebraic; default: isotropic).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            rotation: slow is of second order in the spin, and rapid is exact (slow | rapid; default: slow, for a
                frequency).
            kepler_fraction: in place of a frequency: the equator's speed over that of an orbit there; at 1 the star
                sheds mass.
            axis_ratio: in place of a frequency: the polar over the equatorial coordinate radius.
            size: points along each axis, or along x, y and z; an odd number puts one at the origin (default: 64).
            extent: each axis runs from -extent to +extent, in km (default: twice the isotropic radius).
            layout: carpet has the Einstein Toolkit's names, order of axes and units (plain | carpet; default: plain).
            output_units: physical is km, MeV/fm^3 and g/cm^3, and msun is G = c = Msun = 1 (physical | msun; default:
                physical, in the plain layout).
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
            out: The .h5 file to write.
        """
        return self._initial_data(eos, out, sent_options(locals(), OPTIONS["initialData"]))

    def validate(
        self,
        eos: Eos | Sequence[Eos],
        *,
        stars: int | None = None,
        from_: float | None = None,
        to: float | None = None,
        at: ArrayLike | None = None,
        central: str | None = None,
        end: Words | None = None,
        observables: str | None = None,
        extra: Words | None = None,
        conversion: str | None = None,
        spin: ArrayLike | None = None,
        dark: Eos | None = None,
        dark_at: ArrayLike | None = None,
        dark_fraction: ArrayLike | None = None,
        anisotropy: str | None = None,
        rotation: str | None = None,
        kepler_fraction: ArrayLike | None = None,
        axis_ratio: ArrayLike | None = None,
        baryon_mass: float | None = None,
        interpolation: str | None = None,
        crust: FilePath | None = None,
        columns: Words | None = None,
        units: str | None = None,
        crust_columns: Words | None = None,
        crust_units: str | None = None,
        **unknown: NoReturn,
    ) -> Validation:
        """Every star of a grid on the GPU against the CPU reference. See the result's `passed`.

        Args:
            eos: A built-in name, a model, a file or a Table; or a list of them.
            stars: the stars for each EOS, evenly spaced in the logarithm of the central value (default: 200).
            from_: the lowest central value (default: that of about 0.1 Msun).
            to: the highest central value (default: just past the maximum mass).
            at: a list of central values, in place of a range.
            central: what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in
                g/cm^3, baryon densities in fm^-3, or log-enthalpies (pressure | energy-density | rest-mass-density |
                baryon-density | enthalpy; default: pressure).
            end: acausal ends each EOS where sound reaches the speed of light; there, and with last-row at an EOS's own
                end, a star whose mass is still rising counts as the heaviest (acausal | last-row).
            observables: mr gives masses and radii, tidal adds k2 and Lambda, and all adds baryon mass, moment of
                inertia and redshift (mr | tidal | all; default: tidal).
            extra: further columns, of which a grid has neither at-max nor kepler (k3 | k4 | quadrupole | radial-mode |
                f-mode | sound-speed | centre | composition | at-max | kepler).
            conversion: for the radial mode, how fast matter changes its phase at a jump (rapid | slow; default: rapid).
            spin: the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of
                the equator; a grid takes several, in Hz.
            dark: a second fluid: fermion:m=1000,y=0.01 or boson:m=400,y=0.05, with m in MeV and y in 1/MeV; or any EOS.
            dark_at: its central pressures, each of which makes a sequence, in MeV/fm^3.
            dark_fraction: the dark fluid's shares of the gravitational mass, each of which makes a sequence.
            anisotropy: anisotropic pressure: bowers-liang or horvat, and its strengths, each of which makes a sequence,
                as in horvat:-1,0,1.
            rotation: slow is of second order in the spin, and rapid is exact (slow | rapid; default: slow, for a
                frequency).
            kepler_fraction: in place of a frequency: the equator's speed over that of an orbit there; at 1 the star
                sheds mass.
            axis_ratio: in place of a frequency: the polar over the equatorial coordinate radius.
            baryon_mass: in place of a central value: the stable star of this baryon mass; a grid has one for each spin,
                in Msun.
            interpolation: how ln eps is interpolated in ln p between rows (pchip | loglinear; default: pchip).
            crust: join a crust below the first row: none, sly, or a table (default: none).
            columns: where the file does not say, for each column: p, eps, n, rho, specific, per_baryon, per_baryon_net,
                the fractions yn, yp, ye, ymu and yh, or _; also as in log10_p or eps[g/cm3].
            units: the system of units, where the file does not say (mev-fm3 | cgs | si | fm-4 | mev4 | km-2 | m-2 |
                msun | gev-fm3 | cm-2).
            crust_columns: the columns of the crust's table, where its file does not say.
            crust_units: the units of the crust's table, where its file does not say (mev-fm3 | cgs | si | fm-4 | mev4 |
                km-2 | m-2 | msun | gev-fm3 | cm-2).
        """
        return self._validate(eos, sent_options(locals(), OPTIONS["validate"]))

    @abstractmethod
    def _open(self, progress: bool | None, options: dict[str, Any]) -> None: ...

    @abstractmethod
    def _grid(self, eos: Eos | Sequence[Eos], options: dict[str, Any]) -> Result: ...

    @abstractmethod
    def _grid_batches(self, eos: Eos | Sequence[Eos], options: dict[str, Any]) -> Iterator[Result]: ...

    @abstractmethod
    def _summary(self, eos: Eos | Sequence[Eos], options: dict[str, Any]) -> Result: ...

    @abstractmethod
    def _ensemble(self, source: Eos, options: dict[str, Any]) -> Result: ...

    @abstractmethod
    def _ensemble_batches(self, source: Eos, options: dict[str, Any]) -> Iterator[Result]: ...

    @abstractmethod
    def _infer(
        self,
        model: str | Parametrisation,
        extra_term: Callable[[Result], ArrayLike] | None,
        options: dict[str, Any],
    ) -> Posterior: ...

    @abstractmethod
    def _family(self, eos: Eos | Sequence[Eos], options: dict[str, Any]) -> Family: ...

    @abstractmethod
    def _eos(self, eos: Eos, options: dict[str, Any]) -> Result: ...

    @abstractmethod
    def _likelihood(self, model: str | Parametrisation, options: dict[str, Any]) -> Likelihood: ...

    @abstractmethod
    def _star(self, eos: Eos, options: dict[str, Any]) -> Star: ...

    @abstractmethod
    def _initial_data(self, eos: Eos, out: FilePath, options: dict[str, Any]) -> dict[str, float]: ...

    @abstractmethod
    def _validate(self, eos: Eos | Sequence[Eos], options: dict[str, Any]) -> Validation: ...

"""The calculations. Made by `npm run generate` from the tables in src/."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ._bands import BandsResult, SpectralResult, SurfaceResult, run_bands, run_spectral, run_surface
from ._conductivity import ConductivityResult
from ._dftb import DftbResult, run_dftb
from ._diag import DiagResult, run_diag
from ._fields import CountFields
from ._marker import MarkerResult
from ._results import DensityResult, LdosResult, StatesResult, run_density
from ._run import InSolver, arguments, run_as
from ._scf import ScfResult, run_scf
from ._system import System
from ._topology import TopologyResult, run_topology
from ._transport import TransmissionResult, run_transmission

__all__ = [
    "BandsResult",
    "ConductivityResult",
    "CountResult",
    "DensityResult",
    "DftbResult",
    "DiagResult",
    "LdosResult",
    "MarkerResult",
    "ScfResult",
    "SpectralResult",
    "StatesResult",
    "SurfaceResult",
    "TopologyResult",
    "TransmissionResult",
    "bands",
    "conductivity",
    "count_below",
    "density",
    "dftb",
    "diag",
    "ldos",
    "marker",
    "self_consistent",
    "spectral",
    "states",
    "surface_spectrum",
    "topology",
    "transmission",
]


def density(
    system: System,
    *,
    electrons: float | None = None,
    electrons_per_cell: float | None = None,
    electrons_per_site: float | None = None,
    mu: float | str | None = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    spin: int | None = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    leads: Any = None,
    bias: Any = None,
    method: str | None = None,
    tol: float | None = None,
    compression: str | None = None,
    mu_guess: float | str | None = None,
    gap_guess: float | str | None = None,
    poles: int | None = None,
    r_cut: int | None = None,
    chebyshev: int | None = None,
    by_atom: bool | None = None,
    forces: bool | None = None,
    spin_density: bool | None = None,
    density_matrix: bool | None = None,
    energy_density_matrix: bool | None = None,
    pairs: Any = None,
    **options: Any,
) -> DensityResult:
    """The electron density, the chemical potential and the energy.

    `leads` are as for `transmission`, and a Kwant system brings its own.

    electrons: The number of electrons [what the file states]
    electrons_per_cell: The number of electrons in each cell. A missing site takes its share along
    electrons_per_site: The number of electrons for each site that is present
    mu: The chemical potential
    temperature: In kelvin, as in 300K, which needs H's unit; 0 for the ground state
    kt: kT in H's unit, or with its own, as in "25 meV"
    spin: The spin degeneracy. A system of spinors or of one spin channel has 1 [2]
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    leads: Leads that open the system. They need `mu`
    bias: Added to μ: once for each lead, or once for ±half on two leads
    method: poles, dense, purify (with a gap), auto (the cheapest of those) or matsubara [auto]
    tol: The most error in any site's density, 1e-12 to 1e-3 [1e-8]
    compression: Low-rank tiles, within --tol: auto, on or off [auto]
    mu_guess: Where the search for μ starts, such as the last run's value
    gap_guess: A width about μ or its guess that should hold no level, such as the last gap
    poles: Matsubara: the number of poles before the tail
    r_cut: Matsubara: the radius of the tail's window, in cells or hops
    chebyshev: Matsubara: the number of terms in the tail's series
    by_atom: Sum the density by atom too. --out then holds the sums
    forces: For a structure: the forces of its bonds on each atom, and the stress
    spin_density: For spinors: return ⟨σ⟩ of each orbital
    density_matrix: Return P on the pattern of H and S
    energy_density_matrix: Return W on that pattern
    pairs: Pairs of sites, numbered from 0, whose elements are returned with those on the pattern
    """
    return run_density(system, arguments(locals()))


def self_consistent(
    system: System,
    *,
    electrons: float | None = None,
    electrons_per_cell: float | None = None,
    electrons_per_site: float | None = None,
    mu: float | str | None = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    spin: int | None = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    leads: Any = None,
    bias: Any = None,
    hubbard: Any = None,
    moments: Any = None,
    seed: int | None = None,
    magnetization: float | None = None,
    hartree: bool | None = None,
    permittivity: float | None = None,
    onsite_coulomb: float | str | None = None,
    neutral: Any = None,
    xc: str | None = None,
    non_collinear: bool | None = None,
    bond_repulsion: float | str | None = None,
    pairing: Any = None,
    bond_pairing: float | str | None = None,
    gap: Any = None,
    bond_gap: Any = None,
    mean_field: bool | None = None,
    density_matrix: bool | None = None,
    energy_density_matrix: bool | None = None,
    terms: Any = None,
    start: Any = None,
    tol: float | None = None,
    method: str | None = None,
    max_steps: int | None = None,
    on_step: Any = None,
    **options: Any,
) -> ScfResult:
    """The self-consistent density, with Hubbard, Hartree, LDA and pairing terms.

    With no `moments`, the run ends on a minimum of the free energy. One that fails to warns.

    Each of `terms` is a function of a `SpinDensity` that returns `(energy, potential)`. It is named
    by its key, if `terms` is a dictionary, and otherwise after the function. A `MatrixTerm`
    may depend on moments as vectors, on P along bonds, and on pairs.

    electrons: The number of electrons [what the file states]
    electrons_per_cell: The number of electrons in each cell. A missing site takes its share along
    electrons_per_site: The number of electrons for each site that is present
    mu: The chemical potential
    temperature: In kelvin, as in 300K, which needs H's unit; 0 for the ground state
    kt: kT in H's unit, or with its own, as in "25 meV"
    spin: The spin degeneracy. A system of spinors or of one spin channel has 1 [2]
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    leads: Leads that open the system. They need `mu`
    bias: Added to μ: once for each lead, or once for ±half on two leads
    hubbard: U in U n↑ n↓
    moments: The starting n↑ − n↓: staggered, random, or a list [a stable solution]
    seed: Of random moments and of the search [1]
    magnetization: Hold N↑ − N↓ at this value
    hartree: Let charges repel each other at a distance
    permittivity: Hartree: the relative permittivity [1]
    onsite_coulomb: Hartree between sites: U₀, the repulsion on one site
    neutral: Hartree: the electrons on a site that has no charge [the model's]
    xc: Exchange and correlation in a 3D continuum: lda
    non_collinear: Let the moments point in any direction
    bond_repulsion: V in V n_i n_j on each bond, with its Fock part
    pairing: The attraction V that pairs electrons on a site
    bond_pairing: The attraction V that pairs them as singlets on each bond
    gap: The starting Δ, for all sites or for each [a small seeded one]
    bond_gap: The starting Δ of each bond
    mean_field: Return the system in its mean field
    density_matrix: Return P on the pattern of the mean field
    energy_density_matrix: Return W on that pattern
    terms: Further terms of the energy
    start: The starting n↑ + n↓
    tol: The largest change of any site's density in the last step, 1e-10 to 1e-2 [0.000001]
    method: How each step's density is found: poles, dense, purify, or auto (the cheapest) [auto]
    max_steps: Give up after so many steps [500]
    on_step: Called after each step
    """
    return run_scf(system, arguments(locals()))


def dftb(
    system: System,
    *,
    parameters: Any = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    charge: float | None = None,
    scc: bool | None = None,
    third_order: bool | None = None,
    hubbard_derivatives: Any = None,
    damping: float | None = None,
    shells: Any = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    tol: float | None = None,
    method: str | None = None,
    max_steps: int | None = None,
    hamiltonian: bool | None = None,
    **options: Any,
) -> DftbResult:
    """The energy, charges and forces of atoms, by density-functional tight binding.

    The system is a file of atoms, or ASE's `Atoms`. A run that fails to converge warns.

    parameters: A folder of SKF files, such as mio-1-1 from dftb.org
    temperature: Of the electrons, in kelvin [300K]
    kt: In place of the temperature, in eV
    charge: The net charge, positive if electrons are missing [0]
    scc: Whether the charges are self-consistent [true]
    third_order: DFTB3, as the set 3ob needs
    hubbard_derivatives: Third order: ∂U/∂n in hartree, as in O=-0.1575,H=-0.1857 [3ob's]
    damping: Third order: the exponent ζ for hydrogen [4]
    shells: The highest shell of some elements, as in Si=d [as in mio, pbc and 3ob]
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    tol: The most error in any atom's charge, 1e-10 to 1e-2 [0.00001]
    method: How each step's density is found: poles, dense, purify, or auto (the cheapest) [auto]
    max_steps: Give up after so many steps [200]
    hamiltonian: Return the converged H and S too
    """
    return run_dftb(system, arguments(locals()))


def diag(
    system: System,
    *,
    shifts: Any = None,
    tol: float | None = None,
    compression: str | None = None,
    elements: bool | None = None,
    pairs: Any = None,
    **options: Any,
) -> DiagResult:
    """The diagonal of G = (H − zS)⁻¹, for any square matrix.

    G = (H − zS)⁻¹ for any square H. With `shift=z`, the result has no axis for the shifts.

    shifts: z, as in -0.1, 0.1+0.003i or "10+3i meV" [0]
    tol: The most error in any element of G [exact]
    compression: Low-rank tiles, within --tol: auto, on or off [auto]
    elements: Return G on the pattern of H and S
    pairs: Pairs of sites, numbered from 0, whose elements are returned with those on the pattern
    """
    return run_diag(system, arguments(locals()))


def ldos(
    system: System,
    *,
    energies: ArrayLike | None = None,
    from_: float | str | None = None,
    to: float | str | None = None,
    points: int | None = None,
    broadening: float | str | None = None,
    line_shape: str | None = None,
    spin: int | None = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    sites: ArrayLike | None = None,
    sum_by: str | None = None,
    map: bool | None = None,
    method: str | None = None,
    vectors: int | None = None,
    tol: float | None = None,
    compression: str | None = None,
    local: bool | None = None,
    **options: Any,
) -> LdosResult:
    """The local and the total density of states.

    energies: An energy, in place of a grid
    from_: The first energy
    to: The last energy
    points: The number of energies
    broadening: η, the half width of the Lorentzian that each level becomes, or a Gaussian's
        standard deviation
    line_shape: lorentzian, or gaussian, which leaves gaps empty [lorentzian]
    spin: Multiply the result by this spin degeneracy, 1 or 2 [1]
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    sites: Give this site alone, counting from 0
    sum_by: Give sums by orbital, shell, species or atom. Orbitals of one name and species go
        together
    map: Return each site's mean over the energies
    method: poles (an inversion for each energy), dense, chebyshev (a recurrence from each site), or
        auto (the cheapest) [auto]
    vectors: Estimate the total and sums from so many random vectors, with their standard error
    tol: The most error in any site's density of states [exact]
    compression: Low-rank tiles, within --tol: auto, on or off [auto]
    local: Return each site's share. False saves energies × sites numbers [true]
    """
    return run_as(LdosResult, "ldos", system, arguments(locals()))


def spectral(
    system: System,
    *,
    path: Any = None,
    points: int | None = None,
    first_leg_steps: int | None = None,
    kpoints: Any = None,
    from_: float | str | None = None,
    to: float | str | None = None,
    energies: int | None = None,
    broadening: float | str | None = None,
    line_shape: str | None = None,
    tol: float | None = None,
    **options: Any,
) -> SpectralResult:
    """The spectral function A(k, E) of a disordered sample: its unfolded bands.

    path: Corners in units of the reciprocal vectors, as in "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G"
    points: The number of k-points on the whole path, corners included [200]
    first_leg_steps: In place of points, as in Wannier90: steps on the first leg
    kpoints: A list of k-points, in place of a path
    from_: The first energy
    to: The last energy
    energies: The number of energies
    broadening: η, the half width of the Lorentzian that each level becomes, or a Gaussian's
        standard deviation
    line_shape: lorentzian, or gaussian, which leaves gaps empty [lorentzian]
    tol: The most error in any value [1e-12 of a line's peak, for each orbital]
    """
    return run_spectral(system, arguments(locals()))


class CountResult(CountFields):
    """What `count_below` returns."""


def count_below(system: System, below: float | str, **options: Any) -> CountResult:
    """The exact number of eigenvalues below an energy.

    below: Count the eigenvalues strictly below this, with no spin factor
    """
    return run_as(CountResult, "count", system, arguments(locals()))


def transmission(
    system: System,
    *,
    leads: Any = None,
    conservation_laws: Any = None,
    energies: Any = None,
    from_: float | str | None = None,
    to: float | str | None = None,
    points: int | None = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    ldos: bool | None = None,
    injected: bool | None = None,
    currents: bool | None = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    bias: Any = None,
    resistances: Any = None,
    tol: float | None = None,
    spin: int | None = None,
    **options: Any,
) -> TransmissionResult:
    """The transmission and the conductance between semi-infinite leads.

    A lead is a face such as "-x", or the matrices (cell, hopping, coupling).

    `hopping` is ⟨cell m|H|cell m + 1⟩ and `coupling` is ⟨device|H|cell 0⟩, with cells counted away
    from the device. A Kwant system brings its own leads and their conservation laws.

    leads: The leads
    conservation_laws: For each lead null, or a matrix that it conserves. A small one repeats over
        the cell
    energies: An energy, which is also the leads' Fermi level
    from_: In place of a list: the first energy
    to: The last energy
    points: The number of energies
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    ldos: Return the density of states
    injected: Return each lead's part
    currents: Return bond currents
    temperature: Of the leads, as in 4K; needs H's unit [zero]
    kt: kT, in place of a temperature
    bias: Added to the Fermi level: once for each lead, or once for ±half on two leads
    resistances: i,j,k,l: (V_k − V_l)/I for a current from lead i to lead j
    tol: The relative error of integrals over energy [0.00001]
    spin: The spin degeneracy of conductances, lead currents and densities of states [1]
    """
    return run_transmission(system, arguments(locals()))


def conductivity(
    system: System,
    *,
    mu: ArrayLike | None = None,
    from_: float | str | None = None,
    to: float | str | None = None,
    points: int | None = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    spin: int | None = None,
    broadening: float | str | None = None,
    frequencies: ArrayLike | None = None,
    spin_current: bool | None = None,
    volume: float | None = None,
    k_mesh: Any = None,
    k_shift: bool | None = None,
    method: str | None = None,
    vectors: int | None = None,
    tol: float | None = None,
    **options: Any,
) -> ConductivityResult:
    """The static conductivity with its Hall and spin Hall parts, and the optical one.

    mu: A chemical potential, in place of a grid
    from_: The first chemical potential
    to: The last chemical potential
    points: The number of chemical potentials
    temperature: In kelvin, as in 300K, which needs H's unit; 0 for the ground state
    kt: kT in H's unit, or with its own, as in "25 meV"
    spin: The spin degeneracy. A system of spinors or of one spin channel has 1 [2]
    broadening: η, the half width of the Lorentzian that each level becomes
    frequencies: An ħω at which to give the optical conductivity too, for one μ
    spin_current: Give the current of σ_z/2 in place of the charge's. Needs spinors
    volume: The sample's length, area or volume [that of its cells]
    k_mesh: Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell
    k_shift: Move the mesh by half a step
    method: poles (selected inversion), dense (levels), auto (the cheaper), or chebyshev with
        --vectors [auto]
    vectors: Take a random trace with so many vectors, 2 or more
    tol: The error to allow, 1e-8 to 0.01: a share of the largest component, or of 1 if that is more
        [0.00001]
    """
    return run_as(ConductivityResult, "conductivity", system, arguments(locals()))


def surface_spectrum(
    system: System,
    *,
    axis: int | None = None,
    path: Any = None,
    points: int | None = None,
    first_leg_steps: int | None = None,
    kpoints: Any = None,
    from_: float | str | None = None,
    to: float | str | None = None,
    energies: int | None = None,
    broadening: float | str | None = None,
    **options: Any,
) -> SurfaceResult:
    """The spectral function at the faces of a semi-infinite crystal, and in its bulk.

    axis: The lattice vector that leads away from the surface: 1, 2 or 3
    path: Corners in units of the reciprocal vectors, as in "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G"
    points: The number of k-points on the whole path, corners included [200]
    first_leg_steps: In place of points, as in Wannier90: steps on the first leg
    kpoints: A list of k-points, in place of a path
    from_: The first energy
    to: The last energy
    energies: The number of energies
    broadening: η, the half width of the Lorentzian that each level becomes
    """
    return run_surface(system, arguments(locals()))


def bands(
    system: System,
    *,
    path: Any = None,
    points: int | None = None,
    first_leg_steps: int | None = None,
    kpoints: Any = None,
    weights: str | None = None,
    vectors: bool | None = None,
    **options: Any,
) -> BandsResult:
    """The band structure of a crystal, a ribbon or a slab, along a path or at listed k-points.

    path: Corners in units of the reciprocal vectors, as in "G=0,0,0 M=1/2,0,0 K=2/3,1/3,0 G"
    points: The number of k-points on the whole path, corners included [200]
    first_leg_steps: In place of points, as in Wannier90: steps on the first leg
    kpoints: A list of k-points, in place of a path
    weights: Give each level's weight by orbital, shell, species, atom or spin, and colour the bands
        by it
    vectors: Return each level's vector
    """
    return run_bands(system, arguments(locals()))


def topology(
    system: System,
    *,
    bands: int | None = None,
    z2: bool | None = None,
    k_mesh: Any = None,
    axis: int | None = None,
    **options: Any,
) -> TopologyResult:
    """The Berry curvature, Chern numbers, Wilson loops and Z₂ of a crystal's lowest bands.

    bands: The number of occupied bands, from the lowest
    z2: Give Z₂ too, which needs both spins and time reversal
    k_mesh: The mesh of the curvature, as in 96x96. The invariants refine their own [48x48 for a
        small sheet]
    axis: Of a solid: the curvature and the loops are in the plane k = 0 across this axis [3]
    """
    return run_topology(system, arguments(locals()))


def marker(
    system: System,
    *,
    mu: float | str | None = None,
    temperature: float | str | None = None,
    kt: float | str | None = None,
    method: str | None = None,
    tol: float | None = None,
    **options: Any,
) -> MarkerResult:
    """The Chern number of a disordered sample, and its map.

    mu: The chemical potential
    temperature: In kelvin, as in 300K, which needs H's unit; 0 for the ground state
    kt: kT in H's unit, or with its own, as in "25 meV"
    method: Of the two densities: poles, dense, purify (with a gap) or auto (the cheapest) [auto]
    tol: The most error that the densities may bring to any site's marker [0.000001]
    """
    return run_as(MarkerResult, "marker", system, arguments(locals()))


def states(
    system: System,
    *,
    near: float | str | None = None,
    count: int | None = None,
    method: str | None = None,
    **options: Any,
) -> StatesResult:
    """The levels nearest an energy, and their vectors.

    near: The energy that the levels lie nearest to. It may be a level, or outside the spectrum
    count: The number of levels, with no spin factor. A degenerate one counts each time
    method: lanczos (shift and invert), dense, or auto (the cheaper) [auto]
    """
    return run_as(StatesResult, "states", system, arguments(locals()))


class Calculations:
    """A solver's methods."""

    def _on(self, system: System | None) -> InSolver:
        raise NotImplementedError

    def density(self, system: System | None = None, **options: Any) -> DensityResult:
        return density(self._on(system), **options)

    def self_consistent(self, system: System | None = None, **options: Any) -> ScfResult:
        return self_consistent(self._on(system), **options)

    def dftb(self, system: System | None = None, **options: Any) -> DftbResult:
        return dftb(self._on(system), **options)

    def diag(self, system: System | None = None, **options: Any) -> DiagResult:
        return diag(self._on(system), **options)

    def ldos(self, system: System | None = None, **options: Any) -> LdosResult:
        return ldos(self._on(system), **options)

    def spectral(self, system: System | None = None, **options: Any) -> SpectralResult:
        return spectral(self._on(system), **options)

    def count_below(
        self,
        below: float | str,
        *,
        system: System | None = None,
        **options: Any,
    ) -> CountResult:
        return count_below(self._on(system), below, **options)

    def transmission(self, system: System | None = None, **options: Any) -> TransmissionResult:
        return transmission(self._on(system), **options)

    def conductivity(self, system: System | None = None, **options: Any) -> ConductivityResult:
        return conductivity(self._on(system), **options)

    def surface_spectrum(self, system: System | None = None, **options: Any) -> SurfaceResult:
        return surface_spectrum(self._on(system), **options)

    def bands(self, system: System | None = None, **options: Any) -> BandsResult:
        return bands(self._on(system), **options)

    def topology(self, system: System | None = None, **options: Any) -> TopologyResult:
        return topology(self._on(system), **options)

    def marker(self, system: System | None = None, **options: Any) -> MarkerResult:
        return marker(self._on(system), **options)

    def states(self, system: System | None = None, **options: Any) -> StatesResult:
        return states(self._on(system), **options)

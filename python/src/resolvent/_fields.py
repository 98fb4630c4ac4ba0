"""The fields of each result. Made by `npm run generate` from the tables in src/."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from ._result import Reals, Result
from ._selected import SelectedMatrix
from ._values import Record


class DensityFields(Result):
    #: diag P, or the Mulliken populations Re diag PS, shaped like the lattice.
    density: Reals
    #: The density summed over the sites of each atom.
    by_atom: Reals | None
    #: ⟨σx⟩, ⟨σy⟩ and ⟨σz⟩ of each spinor, shaped [sites / 2, 3].
    spin_density: Reals | None
    #: Their sums.
    total_spin: Reals | None
    #: −∂F/∂R for each atom, at fixed on-site energies, per ångström.
    forces: Reals | None
    #: (1/V) ∂F/∂strain, if all three axes are periodic.
    stress: Reals | None
    #: The sum of `density`.
    electrons: float
    #: The chemical potential.
    mu: float
    #: Brackets the highest level that holds electrons. Above zero temperature it is the last level
    #: below μ, if counts have found a gap there that keeps 3 kT from μ.
    highest_occupied: Record | None
    #: Brackets the lowest level with room for electrons, likewise.
    lowest_empty: Record | None
    #: Brackets the distance between the two: 0 if a level is partly filled.
    gap: Record | None
    #: The temperature as an energy.
    kt: float
    #: The spin degeneracy.
    spin: int
    #: The band energy Tr PH.
    energy: float
    #: The Helmholtz free energy, energy − kT·entropy.
    free_energy: float | None
    #: In units of Boltzmann's constant.
    entropy: float | None
    #: The one that ran. dense also stands in for poles where an overlap is nearly singular.
    method: str
    #: Selected inversions, the search for μ included.
    poles: int | None
    #: Eigenvalue counts, each an upward pass.
    counts: int | None
    #: Bounds each site's distance from the exact density at `mu`, rounding and tiles included.
    error_bound: float | None
    #: What low-rank tiles did, if any was used.
    compression: Record | None
    #: The largest |Σ_j M_ij G_ji − 1|, a measure of the rounding.
    residual: float | None
    #: P = g Σ f(ε − μ) c c†.
    density_matrix: SelectedMatrix | None
    #: W = g Σ ε f(ε − μ) c c†.
    energy_density_matrix: SelectedMatrix | None
    #: On a k mesh, in place of P: the matrix P(R) for each cell R.
    density_matrices: Any | None
    #: On a k mesh, W(R) likewise.
    energy_density_matrices: Any | None
    #: With leads: the particles that each sends into the device, in H's unit over h.
    lead_currents: Reals | None
    #: With leads: the most of a mode's current that went missing at any energy.
    conservation: float | None
    #: The points of the k mesh. Results are then for one cell.
    k_points: int | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class ScfFields(Result):
    #: If false, all else is of the last step, and no solution.
    converged: bool
    #: Evaluations of the density.
    steps: int
    #: n↑ + n↓, as Mulliken populations if there is an overlap.
    density: Reals
    #: n↑.
    up: Reals
    #: n↓.
    down: Reals
    #: n↑ − n↓; if they may point anywhere, ⟨σ⟩ shaped [orbitals, 3].
    moments: Reals
    #: The sum of such vectors.
    total_moment: Reals | None
    #: The b of the b·σ that the terms add, in that shape.
    exchange_field: Reals | None
    #: With pairing on sites, the complex Δ of each orbital.
    gap: Any | None
    #: With pairing on bonds, that of each bond.
    bond_gap: Any | None
    #: With a term on bonds, a row for each: its orbitals i and j, and on a k mesh the cell of j.
    bonds: Any | None
    #: With those terms, for spinors: the up row of each orbital.
    up_rows: Any | None
    #: The system in its mean field, for any other calculation.
    mean_field: Any | None
    #: P = g Σ f(ε − μ) c c†.
    density_matrix: SelectedMatrix | None
    #: W = g Σ ε f(ε − μ) c c†.
    energy_density_matrix: SelectedMatrix | None
    #: On a k mesh, in place of P: the matrix P(R) for each cell R.
    density_matrices: Any | None
    #: On a k mesh, W(R) likewise.
    energy_density_matrices: Any | None
    #: What the terms add to H, as the mean of the two spins.
    potential: Reals
    #: What they add for spin up.
    potential_up: Reals
    #: What they add for spin down.
    potential_down: Reals
    #: Whether some term tells the spins apart, or the magnetization is fixed.
    spin_resolved: bool
    #: The sum of `density`.
    electrons: float
    #: N↑ − N↓.
    magnetization: float
    #: With a fixed magnetization, the mean of the two spins'.
    mu: float
    #: Up, then down.
    mu_by_spin: list[float]
    #: The temperature as an energy.
    kt: float
    #: The sum of `energies`.
    energy: float
    #: `band` is Tr PH for the bare H. Each term has its own name.
    energies: dict[str, float]
    #: The Helmholtz free energy, energy − kT·entropy.
    free_energy: float
    #: In units of Boltzmann's constant.
    entropy: float
    #: One entry for each step.
    history: list[Record]
    #: With leads: the particles that each sends into the device, in H's unit over h.
    lead_currents: Reals | None
    #: With leads: the most of a mode's current that went missing at any energy.
    conservation: float | None
    #: The points of the k mesh. Results are then for one cell.
    k_points: int | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class DftbFields(Result):
    #: If false, all else is of the last step, and no solution.
    converged: bool
    #: Evaluations of the density.
    steps: int
    #: The largest change of an atom's charge in the last step.
    change: float
    #: The sum of `energies`.
    energy: float
    #: `band` is Tr PH⁰; then `charges` and `repulsion`.
    energies: dict[str, float]
    #: energy − kT·entropy, whose slopes the forces are.
    free_energy: float
    #: In units of Boltzmann's constant.
    entropy: float
    #: The chemical potential.
    mu: float
    #: The temperature as an energy.
    kt: float
    #: The valence electrons of one cell.
    electrons: float
    #: Mulliken's net charge of each atom, so negative on oxygen.
    charges: Reals
    #: Σ charge × position, in e·Å, if no axis is periodic.
    dipole: Reals | None
    #: On each atom, in eV/Å.
    forces: Reals
    #: (1/V) ∂F/∂strain in eV/Å³, if all three axes are periodic.
    stress: Reals | None
    #: The highest shell of each element.
    shells: dict[str, str]
    #: That of the last step.
    method: str
    #: The converged H and S of one cell, as a system for any other calculation.
    hamiltonian: Any | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class DiagFields(Result):
    #: Rows of H.
    size: int
    #: One for each shift, in their order.
    results: Any
    #: The largest of the shifts' residuals.
    residual: float
    #: What low-rank tiles did, if any was used.
    compression: Record | None
    #: Entries of one triangular factor.
    factor_entries: int
    #: Real operations of one complex symmetric shift on this pattern.
    flops: float
    #: The kernels that ran.
    backend: str
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class LdosFields(Result):
    #: The energies that were asked for.
    energies: Reals
    #: Im Tr GS / π at each energy. Absent only where the method `chebyshev` gave chosen sites, with
    #: no `vectors`.
    total: Reals | None
    #: With `vectors`: that of `total`.
    standard_error: Reals | None
    #: Each site's share of `total`, shaped [energies, …lattice]; or [energies, columns].
    local: Reals | None
    #: With `vectors`: the standard error of each sum in `local`.
    local_error: Reals | None
    #: For chosen sites or sums: what each column of `local` is, such as site_7 or C.
    columns: list[str] | None
    #: Each site's mean over the energies.
    map: Reals | None
    #: The Lorentzian's half width, or the Gaussian's standard deviation.
    broadening: float
    #: What each level became.
    line_shape: str
    #: The spin degeneracy.
    spin: int
    #: The one that ran.
    method: str
    #: Of the method `chebyshev`: the length of the series.
    moments: int | None
    #: The random vectors.
    vectors: int | None
    #: The largest |Σ_j M_ij G_ji − 1|, a measure of the rounding. Of the dense method, an estimate
    #: of the relative error; of chebyshev, a site's most error as a share of one line's peak.
    residual: float
    #: What low-rank tiles did, if any was used.
    compression: Record | None
    #: The points of the k mesh. Results are then for one cell.
    k_points: int | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class SpectralFields(Result):
    #: Three coordinates each, in units of the reciprocal vectors.
    kpoints: Reals
    #: Along the path: in inverse lengths if the lattice vectors are known, else as the k-points.
    distances: Reals
    #: The corners of a path; a list has none.
    labels: list[Record]
    #: The energies that were asked for.
    energies: Reals
    #: A(k, E), in states per unit of energy in one cell, shaped [k-points, energies].
    spectrum: Reals
    #: The Lorentzian's half width, or the Gaussian's standard deviation.
    broadening: float
    #: What each level became.
    line_shape: str
    #: The length of the Chebyshev series.
    moments: int
    #: The most error in any value.
    error_bound: float
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class CountFields(Result):
    #: Eigenvalues strictly below `below`, with no spin factor.
    count: int
    #: The energy.
    below: float
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class TransmissionFields(Result):
    #: The energies that were asked for.
    energies: Reals
    #: [energy][lead]: the number of modes that come in.
    modes: Reals
    #: [energy][a][b]: from lead b to lead a, and the reflection where a = b.
    transmission: Reals
    #: [energy][a][b]: I_a = Σ_b G_ab V_b, in e²/h, for currents into the device.
    conductance: Reals
    #: [energy][lead]: particles into the device under `bias`, in H's unit over h.
    lead_currents: Reals | None
    #: [energy][each one asked for], in h/e². NaN where those leads are not connected.
    resistances: Reals | None
    #: With conservation laws: the leads' blocks, lead by lead and by ascending eigenvalue.
    blocks: list[Record] | None
    #: As `modes`, with blocks in place of leads.
    block_modes: Reals | None
    #: As `transmission`, between blocks.
    block_transmission: Reals | None
    #: As `conductance`, between blocks.
    block_conductance: Reals | None
    #: [energies, …lattice]; Mulliken's with an overlap.
    ldos: Reals | None
    #: Each lead's part: [energies, leads, …lattice].
    injected: Reals | None
    #: [energy][lead], with a unit of current coming in through each of that lead's modes.
    currents: Any | None
    #: Energies with no sound answer of their own.
    marked: list[Record]
    #: The largest |Σ_a transmission[a][b] − modes[b]|.
    conservation: float
    #: The estimated relative error of the integrals over energy, if there are any.
    integration_error: float | None
    #: The temperature as an energy.
    kt: float
    #: The spin degeneracy.
    spin: int
    #: The points of the k mesh. Results are then for one cell.
    k_points: int | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class ConductivityFields(Result):
    #: The chemical potentials.
    mu: Reals
    #: σ_ab at each μ, as [μ][a][b], in e²/h times a length to the power 2 − `dimension`.
    conductivity: Reals
    #: The ħω that were asked for.
    frequencies: Reals | None
    #: Re σ_ab at each of them, as [ω][a][b].
    optical: Reals | None
    #: With `vectors`, that of `conductivity`.
    standard_error: Reals | None
    #: With `vectors`, that of `optical`.
    optical_standard_error: Reals | None
    #: The Cartesian axes that a and b count, such as x and y.
    axes: list[str]
    #: 1 for a wire, 2 for a sheet and 3 for a solid.
    dimension: int
    #: The sample's length, area or volume.
    volume: float
    #: A model with no lattice vectors has cells of side 1.
    length_unit: str
    #: Whether the current is that of σ_z/2.
    spin_current: bool
    #: The temperature as an energy.
    kt: float
    #: The Lorentzian's half width.
    broadening: float
    #: The spin degeneracy.
    spin: int
    #: The one that ran.
    method: str
    #: The points of the k mesh. Results are then for one cell.
    k_points: int | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class SurfaceFields(Result):
    #: The cell in whose reciprocal vectors the k-points are.
    cell: Record
    #: How many of the crystal's cells differ from the bulk, below each of the two faces.
    layers: list[int]
    #: Three coordinates each, in units of the reciprocal vectors.
    kpoints: Reals
    #: Along the path: in inverse lengths if the lattice vectors are known, else as the k-points.
    distances: Reals
    #: The corners of a path; a list has none.
    labels: list[Record]
    #: The energies that were asked for.
    energies: Reals
    #: States per unit of energy in one cell, shaped [3, k-points, energies]: at the face of the
    #: crystal that extends along +axis, at the opposite face, and in the bulk.
    spectrum: Reals
    #: The lattice vector that leads away from the surface.
    axis: int
    #: The Lorentzian's half width.
    broadening: float
    #: The largest |Σ_j M_ij G_ji − 1|, a measure of the rounding.
    residual: float
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class BandsFields(Result):
    #: The cell in whose reciprocal vectors the k-points are.
    cell: Record
    #: Three coordinates each, in units of the reciprocal vectors.
    kpoints: Reals
    #: Along the path: in inverse lengths if the lattice vectors are known, else as the k-points.
    distances: Reals
    #: The corners of a path; a list has none.
    labels: list[Record]
    #: Shaped [k-points, bands], and ascending at each k-point.
    energies: Reals
    #: The c of each level, with c†Sc = 1, in the order [k-points, bands, orbitals].
    vectors: Any | None
    #: What each weight is of, such as Se_p.
    columns: list[str] | None
    #: Each level's Mulliken weights, which sum to 1, shaped [k-points, bands, columns].
    weights: Reals | None
    #: With weights by spin: each level's ⟨σ⟩, shaped [k-points, bands, 3].
    spins: Reals | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class TopologyFields(Result):
    #: The cell in whose reciprocal vectors the k-points are.
    cell: Record
    #: The number of occupied bands.
    bands: int
    #: The Chern number of a sheet. A solid has three: those of the planes across each axis.
    chern: int | list[int]
    #: ν of a sheet, or ν₀, ν₁, ν₂ and ν₃ of a solid.
    z2: list[int] | None
    #: The least direct gap above the bands.
    gap: float
    #: The k-point where it is.
    gap_at: Reals
    #: The next band's lowest level less the last one's highest, on the mesh. Below zero in a metal.
    indirect_gap: float
    #: The two axes of the curvature and the loops, from 1.
    plane: list[int]
    #: The mean Ω over each plaquette of the plane's mesh, in length². Absent if the orbitals'
    #: places are unknown.
    curvature: Reals | None
    #: Each Wilson loop's k along the plane's second axis.
    loops_at: Reals
    #: Each loop's phases as Wannier centres along the plane's first axis, from 0 to 1, shaped
    #: [loops, bands].
    centres: Reals
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class MarkerFields(Result):
    #: The marker's sum over a cell, averaged over the inner cells, with no spin factor.
    chern: float
    #: ∂n/∂φ of each site at fixed μ, shaped like the lattice.
    marker: Reals
    #: The cells of that mean: all, if the sample has no edge.
    inner_cells: int
    #: The quanta through each cell that were added and taken away.
    flux: float
    #: The chemical potential.
    mu: float
    #: The temperature as an energy.
    kt: float
    #: The one that gave the densities.
    method: str
    #: Bounds each site's distance from the exact difference quotient over ±`flux`.
    error_bound: float | None
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float


class StatesFields(Result):
    #: Ascending.
    energies: Reals
    #: One for each energy, S-orthonormal, with its largest element real and positive.
    vectors: NDArray[Any]
    #: The energy that was asked for.
    near: float
    #: The largest ‖Hψ − εSψ‖/‖Sψ‖, which without an overlap bounds each energy's error.
    residual: float
    #: Levels as near as the furthest, for which there was no room.
    left_out: int
    #: The one that ran.
    method: str
    #: Eigenvalue counts, which prove that no nearer level was missed.
    counts: int
    #: Right-hand sides solved for.
    solves: int
    #: Rows of H.
    sites: int
    #: H's unit, if it is known.
    unit: str | None
    #: The kernels, if any ran.
    backend: str | None
    #: The threads that were used.
    threads: int
    #: The wall time.
    seconds: float

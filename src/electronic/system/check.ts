import type { Geometry } from "../../linalg/geometry.js";
import type { MatrixLike } from "../../linalg/sparse/convert.js";
import { requireHermitian } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError, type Warn } from "../../support/errors.js";
import { checkUnit } from "../../support/units/energy.js";
import { companionOf, denseMark, toHamiltonian } from "./forms.js";
import type { Hamiltonian, System, BareMatrixOptions } from "./hamiltonian.js";
import { withCheckedPoints } from "./listed-points.js";
import { requireHermitianProduct } from "./mass-form.js";

/** The systems that a calculation takes, beside Hermitian samples. */
export interface Takes {
  /** H need not be Hermitian. */
  readonly takesAnyMatrix?: boolean;
  /** It is of the endless crystal, so the system needs no size. */
  readonly takesUnitCell?: boolean;
  /** Its system is bare atoms. */
  readonly takesAtoms?: boolean;
  /** It sums over the k-points that a system lists. */
  readonly takesListedPoints?: boolean;
}

/** A Hamiltonian whose matrices are compressed, finite, of one size and, as a rule, exactly Hermitian. */
export function checkSystem(
  system: System,
  options: BareMatrixOptions,
  onWarning: Warn,
  { takesAnyMatrix, takesUnitCell, takesAtoms, takesListedPoints }: Takes = {},
): Hamiltonian {
  const given = toHamiltonian(system);
  const [matrix, overlap] = [given.matrix, options.overlap ?? given.overlap];
  if (given.structure && !takesAtoms)
    throw new InputError(
      "bare atoms have no Hamiltonian: build one with structureModel, or give them to dftb",
    );
  if (takesAtoms && (!given.structure || matrix.re.some(Boolean) || overlap))
    throw new InputError(
      "expected bare atoms, with no Hamiltonian, overlap or potential of their own",
    );
  if (given.unsized && !takesUnitCell) {
    throw new InputError(
      "the crystal has no size, and its hoppings reach a site's own images, so one cell would " +
        "hold the Γ point alone: give a k mesh (--k-mesh, kMesh) or a supercell such as 8x8x8, or 8x8x1 for a sheet " +
        "(--supercell, or the option supercell or size), or 1x1x1 if Γ is what you mean. " +
        "bands and surface need no size",
    );
  }
  if (given.assumesOrthogonal && overlap) {
    throw new InputError(
      "the potential was added before the overlap was known: add it to { matrix, overlap }, " +
        'or keep it on the diagonal with potentialOn "diagonal" (--potential-on)',
    );
  }
  if (options.overlap && given.overlap) {
    throw new InputError("the system has an overlap already, and the options give another");
  }
  if (options.unit && given.unit && options.unit !== given.unit) {
    throw new InputError(`the system is in ${given.unit}, but the options say ${options.unit}`);
  }
  const unit = options.unit ?? given.unit;
  checkGeometry(given.geometry ?? {}, matrix.size);
  const checked = {
    ...given,
    ...denseMark(options.overlap),
    unit: unit === undefined ? unit : checkUnit(unit),
  };

  const companion = (input: MatrixLike, name: string): SparseMatrix =>
    requireHermitian(companionOf(matrix, input, name), name, onWarning);
  if (given.listedPoints) {
    if (!takesListedPoints)
      throw new InputError("only density and ldos take a system with several listed k-points");
    const own = { ...checked, overlap: overlap && companionOf(matrix, overlap, "the overlap") };
    return withCheckedPoints(own, given.listedPoints, onWarning);
  }
  if (takesAnyMatrix)
    return { ...checked, overlap: overlap && companionOf(matrix, overlap, "the overlap") };
  if (given.mass) {
    if (overlap) throw new InputError("a system with a mass matrix cannot have an overlap too");
    const mass = companion(given.mass, "the mass matrix");
    requireHermitianProduct(matrix, mass);
    return { ...checked, matrix, mass };
  }
  return {
    ...checked,
    matrix: requireHermitian(matrix, "the Hamiltonian", onWarning),
    overlap: overlap && companion(overlap, "the overlap"),
  };
}

function checkGeometry({ lattice, positions }: Geometry, sites: number): void {
  if (lattice) {
    const { size, orbitals, slots } = lattice;
    const held = slots?.length ?? size.reduce((product, side) => product * side, orbitals);
    if (held !== sites) {
      throw new InputError(`the lattice has ${held} sites, but the Hamiltonian has ${sites} rows`);
    }
  }
  if (positions && positions.length !== 3 * sites) {
    throw new InputError(`${sites} sites need ${3 * sites} coordinates, got ${positions.length}`);
  }
}

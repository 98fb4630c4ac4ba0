export type { CalculationName, OptionsOf, ResultOf } from "./calculations.js";
export type { Energy, EngineOptions, SolverOptions } from "./run/options.js";
export { Solver } from "./solver.js";
export type { Crystal } from "./system/crystal.js";
export { siteLabel, type SiteLabel } from "./system/site-labels.js";
export type { EnergyUnit } from "../support/units/energy.js";
export type { Hamiltonian, System, SystemParts } from "./system/hamiltonian.js";

export { density } from "./density/calculation.js";
export type { DensityMethod, DensityOptions } from "./density/options.js";
export type { DensityResult } from "./density/result.js";

export { bondCurrents, type BondCurrents, type CurrentSources } from "./currents.js";

export { selfConsistent } from "./scf/calculation.js";
export type { Amplitudes, ScfOptions, SiteValues } from "./scf/options.js";
export type { ScfResult, ScfStep } from "./scf/result.js";
export type {
  MatrixDensity,
  MatrixVariable,
  ScfTerm,
  ScfTermValue,
  SpinDensity,
} from "./scf/terms/term.js";

export { dftb } from "./dftb/calculation.js";
export type { DftbOptions } from "./dftb/options.js";
export type { DftbResult } from "./dftb/result.js";

export { conductivity } from "./response/conductivity/calculation.js";
export type { ConductivityOptions } from "./response/conductivity/options.js";
export type { ConductivityResult } from "./response/conductivity/result.js";

export { bands } from "./bands/calculation.js";
export type { BandsOptions, KPointOptions, PathCorner } from "./bands/options.js";
export type { BandsResult, KPath, SampleCell } from "./bands/result.js";

export { topology } from "./topology/calculation.js";
export type { TopologyOptions } from "./topology/options.js";
export type { TopologyResult } from "./topology/result.js";

export { marker } from "./marker/calculation.js";
export type { MarkerOptions } from "./marker/options.js";
export type { MarkerResult } from "./marker/result.js";

export { states } from "./spectrum/states/calculation.js";
export type { StatesOptions } from "./spectrum/states/options.js";
export type { StatesResult } from "./spectrum/states/result.js";
export { siteWeights } from "./spectrum/states/weights.js";

export { countBelow } from "./spectrum/count/calculation.js";
export type { CountOptions } from "./spectrum/count/options.js";
export type { CountBelowResult } from "./spectrum/count/result.js";

export { spectral } from "./spectral/calculation.js";
export type { SpectralOptions } from "./spectral/options.js";
export type { SpectralResult } from "./spectral/result.js";
export { ldos } from "./spectrum/ldos/calculation.js";
export type { LdosOptions } from "./spectrum/ldos/options.js";
export type { LdosResult } from "./spectrum/ldos/result.js";

export { transmission } from "./transport/calculation.js";
export type { Lead, LeadBlocks, LeadMatrices, TransmissionOptions } from "./transport/options.js";
export type { ConservedBlock, MarkedEnergy, TransmissionResult } from "./transport/result.js";
export { surfaceSpectrum } from "./transport/surface/calculation.js";
export type { SurfaceOptions } from "./transport/surface/options.js";
export type { SurfaceResult } from "./transport/surface/result.js";
export type { RectangularLike } from "../linalg/sparse/rectangular.js";

export { andersonModel } from "./models/anderson.js";
export { buildModel } from "./models/builder.js";
export { continuumModel, type ContinuumOptions } from "./models/continuum.js";
export { grapheneModel, type GrapheneOptions } from "./models/graphene.js";
export type { Disorder } from "./models/disorder.js";
export { withPotential } from "./models/potential.js";
export type { Potential, PotentialOptions } from "./models/spec.js";
export type { PotentialPlace } from "./models/potential-matrix.js";
export { withSpin } from "./models/spin/add.js";
export { withPositions, type PlacedOptions } from "./models/placed.js";
export type { Atoms } from "./models/structure/atoms.js";
export { structureModel, type StructureOptions } from "./models/structure/model.js";
export type { HoppingFunction } from "./models/structure/rule.js";
export type { SlaterKosterTables } from "./models/structure/slater-koster.js";
export { modelFromJson } from "./models/schema.js";
export type {
  Boundary,
  CellMatrix,
  Hopping,
  LatticeOptions,
  ModelSpec,
  Orbital,
  Shape,
  SpinMatrix,
  SpinOptions,
  SpinOrbit,
  Zeeman,
} from "./models/spec.js";
export type { Stencil } from "./models/stencils.js";
export { convertEnergy } from "../support/units/energy.js";

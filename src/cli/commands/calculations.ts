import type { Definition } from "../definition.js";
import { bandsCommand } from "./bands/flags.js";
import { conductivityCommand } from "./conductivity/flags.js";
import { countCommand } from "./count/flags.js";
import { densityCommand } from "./density/flags.js";
import { dftbCommand } from "./dftb/flags.js";
import { diagCommand } from "./diag/flags.js";
import { ldosCommand } from "./ldos/flags.js";
import { markerCommand } from "./marker/flags.js";
import { scfCommand } from "./scf/flags.js";
import { spectralCommand } from "./spectral/flags.js";
import { statesCommand } from "./states/flags.js";
import { surfaceCommand } from "./surface/flags.js";
import { topologyCommand } from "./topology/flags.js";
import { transmissionCommand } from "./transmission/flags.js";

/** The command of each calculation, in the order of the help. */
export const CALCULATION_COMMANDS: readonly Definition[] = [
  densityCommand,
  scfCommand,
  dftbCommand,
  diagCommand,
  ldosCommand,
  spectralCommand,
  countCommand,
  transmissionCommand,
  conductivityCommand,
  surfaceCommand,
  bandsCommand,
  topologyCommand,
  markerCommand,
  statesCommand,
];

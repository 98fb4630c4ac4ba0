import { systemCommand, type JobFlags } from "./command.js";
import { required, type ValuesOf } from "./flags.js";
import { energy } from "./values.js";

const threshold = {
  below: required(energy, "Count the eigenvalues strictly below this, with no spin factor"),
};

export type CountFlags = JobFlags & ValuesOf<typeof threshold>;

export const countCommand = systemCommand({
  name: "count",
  summary: "The exact number of eigenvalues below an energy",
  synopsis: "--below E",
  examples: ["--model anderson --size 64x64 --below 0.5", "H.mtx --overlap S.mtx --below -0.2"],
  flags: { Energy: threshold },
  load: async () => (await import("./jobs/count.js")).countJob,
});

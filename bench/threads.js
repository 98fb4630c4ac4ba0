// Two threads against one: on many shifts, and on a single shift that is split over the tree.
import { oneShift, printTable, quick } from "./harness.js";

const cases = [
  { work: "many shifts", side: quick ? 128 : 512, shifts: 8 },
  { work: "one shift, split", side: quick ? 384 : 1024, shifts: 1 },
];

printTable(
  "Threads",
  cases.map(({ work, side, shifts }) => {
    const [one, two] = [1, 2].map((threads) => oneShift({ size: [side, side], shifts, threads }));
    return {
      work,
      lattice: `${side}²`,
      "one thread (s)": one.seconds,
      "two threads (s)": two.seconds,
      "speed-up": one.seconds / two.seconds,
    };
  }),
);

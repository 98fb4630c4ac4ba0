// Imports run one way: a layer may use only those after it.
const layers = ["cli", "runs", "io", "electronic", "specialfns", "linalg", "support"];

const upward = layers.slice(1).map((layer, k) => ({
  name: `${layer}-imports-upward`,
  from: { path: `^src/${layer}/` },
  to: { path: `^src/(${layers.slice(0, k + 1).join("|")})/` },
}));

const rules = [
  ...upward,
  { name: "circle", from: {}, to: { circular: true } },
  { name: "circle-of-folders", scope: "folder", from: { path: "^src/" }, to: { circular: true } },
  {
    name: "node-only-code-belongs-in-a-node-file",
    from: { path: "^src/", pathNot: "^src/cli/|\\.node\\.ts$" },
    to: { dependencyTypes: ["core"] },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    doNotFollow: { path: "node_modules" },
  },
};

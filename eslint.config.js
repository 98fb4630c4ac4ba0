import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Imports run one way: a layer may use only those after it.
const layers = ["cli", "io", "electronic", "specialfns", "linalg"];

const layerRules = (layer, depth) => {
  const upward = layers.slice(0, depth).map((above) => ({
    group: [`**/${above}/**`],
    message: `${layer} may not import ${above}.`,
  }));
  const nodeOnly = { group: ["node:*"], message: "Node-only code belongs in a *.node.ts module." };
  const restrict = (patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
  return [
    { files: [`src/${layer}/**/*.ts`], rules: restrict([...upward, nodeOnly]) },
    { files: [`src/${layer}/**/*.node.ts`], rules: restrict(upward) },
  ];
};

export default [
  { ignores: ["dist", "build", "**/*.generated.ts"] },
  js.configs.recommended,
  ...tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: "error" },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // Reference values keep all their published digits.
    files: ["test/**"],
    rules: { "no-loss-of-precision": "off" },
  },
  ...layers.flatMap((layer, depth) => (layer === "cli" ? [] : layerRules(layer, depth))),
];

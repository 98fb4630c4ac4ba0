import { buildModel } from "../../../src/index.js";

const ROOT3 = Math.sqrt(3);
const BONDS = [
  [0, 0],
  [-1, 0],
  [0, -1],
];
const SECOND = [
  [1, 0],
  [-1, 1],
  [0, -1],
];
const honeycomb = (mass) => ({
  size: [1, 1],
  latticeVectors: [
    [1, 0],
    [0.5, ROOT3 / 2],
  ],
  orbitals: [
    { position: [0, 0], energy: mass },
    { position: [1 / 3, 1 / 3], energy: -mass },
  ],
});
const c = (re, im = 0) => ({ re, im });
/** a + i d·σ. */
const turning = (a, [x, y, z]) => [
  [c(a, z), c(y, x)],
  [c(-y, x), c(a, -z)],
];

/** Its gap closes at |mass| = 3√3 |t2 sin φ|, if no bond is `stretched`. */
export function haldaneSpec(mass, t2, phase, stretched = 1) {
  const second = (from, sign) =>
    SECOND.map((cell) => ({
      cell,
      from,
      to: from,
      value: c(t2 * Math.cos(phase), sign * t2 * Math.sin(phase)),
    }));
  const first = BONDS.map((cell, k) => ({ cell, from: 0, to: 1, value: k ? -1 : -stretched }));
  return { ...honeycomb(mass), hoppings: [...first, ...second(0, 1), ...second(1, -1)] };
}

export const haldane = (...parameters) => buildModel(haldaneSpec(...parameters));

export function kaneMele(mass, spinOrbit, rashba, more) {
  const first = BONDS.map((cell) => {
    const [u, v] = cell.map((x) => x + 1 / 3);
    const [x, y] = [ROOT3 * (u + v / 2), 1.5 * v];
    return { cell, from: 0, to: 1, value: turning(1, [rashba * y, -rashba * x, 0]) };
  });
  const second = [0, 1].flatMap((from) =>
    SECOND.map((cell) => ({
      cell,
      from,
      to: from,
      value: turning(0, [0, 0, (1 - 2 * from) * spinOrbit]),
    })),
  );
  return buildModel({ ...honeycomb(mass), hoppings: [...first, ...second], ...more });
}

/** Fu, Kane and Mele's diamond, whose bond along [111] is stronger by `change`. */
export function diamond(change) {
  const latticeVectors = [
    [0, 0.5, 0.5],
    [0.5, 0, 0.5],
    [0.5, 0.5, 0],
  ];
  const cells = [
    [0, 0, 0],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ];
  const bonds = cells.map((cell) =>
    [0, 1, 2].map((k) =>
      cell.reduce((sum, n, axis) => sum + (n + 0.25) * latticeVectors[axis][k], 0),
    ),
  );
  const hoppings = cells.map((cell, k) => ({ cell, from: 0, to: 1, value: k ? 1 : 1 + change }));
  bonds.forEach((a, i) =>
    bonds.slice(0, i).forEach((b, j) => {
      const axis = [0, 1, 2].map(
        (k) => a[(k + 2) % 3] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[(k + 2) % 3],
      );
      for (const [from, sign] of [
        [0, 1],
        [1, -1],
      ]) {
        const cell = cells[i].map((n, k) => sign * (n - cells[j][k]) + 0);
        hoppings.push({ cell, from, to: from, value: turning(0, axis) });
      }
    }),
  );
  const orbitals = [{ position: [0, 0, 0] }, { position: [0.25, 0.25, 0.25] }];
  return buildModel({ size: [1, 1, 1], latticeVectors, orbitals, hoppings });
}

/** d = (sin k₁, sin k₂, mass + cos k₁ + cos k₂ + stacking·cos k₃), with every k moved by `shift`. */
export function stacked(mass, stacking, shift = 0) {
  const turned = ({ re, im }) =>
    c(re * Math.cos(shift) - im * Math.sin(shift), re * Math.sin(shift) + im * Math.cos(shift));
  const terms = [
    [
      [1, 0, 0],
      [
        [c(0.5), c(0, -0.5)],
        [c(0, -0.5), c(-0.5)],
      ],
    ],
    [
      [0, 1, 0],
      [
        [c(0.5), c(-0.5)],
        [c(0.5), c(-0.5)],
      ],
    ],
    [
      [0, 0, 1],
      [
        [c(stacking / 2), c(0)],
        [c(0), c(-stacking / 2)],
      ],
    ],
  ];
  const hoppings = terms.flatMap(([cell, block]) =>
    block.flatMap((row, from) =>
      row.map((value, to) => ({ cell, from, to, value: turned(value) })),
    ),
  );
  return buildModel({ size: [1, 1, 1], orbitals: [{ energy: mass }, { energy: -mass }], hoppings });
}

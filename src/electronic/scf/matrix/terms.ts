// The terms on the density matrix. They are written as a caller's own would be.
import { accurateSum } from "../../../linalg/sum.js";
import { fieldOf, type MatrixDensity, type ScfTerm } from "../terms/term.js";

/** Σ U_i det ρ_i = Σ U_i (n_i² − m_i²)/4. */
export function vectorHubbardTerm(u: Float64Array): ScfTerm {
  return {
    name: "hubbard",
    variables: ["moments"],
    evaluate: ({ total, moments }) => {
      const potential = total.map((n, i) => (u[i] * n) / 2);
      const slope = moments.map((m, k) => (-u[Math.floor(k / 3)] * m) / 2);
      const energy = halfProduct(total, potential) + halfProduct(moments, slope);
      return { energy, potential, slopes: { moments: slope } };
    },
  };
}

/** V Σ_bonds (n_i n_j − Σ_σσ′ |P_iσ,jσ′|²). */
export function bondRepulsionTerm(v: number): ScfTerm {
  return {
    name: "bondRepulsion",
    variables: ["bondDensity"],
    evaluate: ({ total, bonds, bondDensity }) => {
      const potential = new Float64Array(total.length);
      for (let b = 0; b < bonds.length; b += 5) {
        potential[bonds[b]] += v * total[bonds[b + 1]];
        potential[bonds[b + 1]] += v * total[bonds[b]];
      }
      const { energy, slope } = attraction(bondDensity, () => v);
      return {
        energy: energy + halfProduct(total, potential),
        potential,
        slopes: { bondDensity: slope },
      };
    },
  };
}

/** −Σ V_i |F_i|², so that Δ_i = −V_i F_i. */
export function pairingTerm(v: Float64Array): ScfTerm {
  return {
    name: "pairing",
    variables: ["pairs"],
    evaluate: ({ pairs }) => {
      const { energy, slope } = attraction(pairs, (i) => v[i]);
      return { energy, slopes: { pairs: slope } };
    },
  };
}

/** −2V Σ_bonds |F_ij|², so that Δ_ij = Δ_ji = −V F_ij. */
export function bondPairingTerm(v: number): ScfTerm {
  return {
    name: "bondPairing",
    variables: ["bondPairs"],
    evaluate: ({ bondPairs }) => {
      const { energy, slope } = attraction(bondPairs, () => 2 * v);
      return { energy, slopes: { bondPairs: slope } };
    },
  };
}

/** A term for which each row of a spinor is a site, as a term on orbitals. */
export function onSpinorRows(term: ScfTerm, rows: { up: Int32Array; down: Int32Array }): ScfTerm {
  const spread = (up: Float64Array, down: Float64Array): Float64Array => {
    const all = new Float64Array(2 * up.length);
    up.forEach((n, i) => ([all[rows.up[i]], all[rows.down[i]]] = [n, down[i]]));
    return all;
  };
  const at = (values: Float64Array, own: Int32Array): Float64Array =>
    Float64Array.from(own, (row) => values[row]);
  const response = term.response?.bind(term);
  return {
    name: term.name,
    evaluate: ({ up, down }) => {
      const total = spread(up, down);
      const field = fieldOf([term], { up: total, down: total.map(() => 0), total });
      const potential = { up: at(field.up, rows.up), down: at(field.up, rows.down) };
      return { energy: field.energies[term.name], potential };
    },
    response:
      response && ((change) => at(response(spread(change, change)), rows.up).map((v) => v / 2)),
  };
}

type Amplitudes = MatrixDensity["pairs"];

/** −Σ c_k |z_k|². */
function attraction(
  z: Amplitudes,
  c: (k: number) => number,
): { energy: number; slope: Amplitudes } {
  const [re, im] = [z.re, z.im].map((part) => part.map((value, k) => -2 * c(k) * value));
  return { energy: halfProduct(z.re, re) + halfProduct(z.im, im), slope: { re, im } };
}

function halfProduct(x: Float64Array, slope: Float64Array): number {
  return accurateSum(x.map((value, k) => value * slope[k])) / 2;
}

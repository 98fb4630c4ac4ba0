import type { Complex } from "../complex.js";
import type { PartialFractions } from "./partial-fractions.js";

const MOST_SWEEPS = 60;

/**
 * All 2n zeros of r, by the Aberth–Ehrlich iteration on its numerator p, started at the poles.
 * It takes p′/p = r′/r + Σ 1/(x − pole) from the partial fractions, so a small zero keeps its
 * relative accuracy beside large ones, which an eigenvalue solver would not give.
 */
export function zerosOf(r: PartialFractions): Complex[] {
  const withConjugates = (list: readonly Complex[]): Complex[] =>
    list.flatMap(({ re, im }) => [
      { re, im },
      { re, im: -im },
    ]);
  const poles = withConjugates(r.poles);
  const residues = withConjugates(r.weights.map(({ re, im }) => ({ re: re / 2, im: im / 2 })));
  // The start breaks the conjugate symmetry, or no pair could part into two real zeros.
  const zeros = poles.map(({ re, im }) => ({ re: re + 2e-3 * im, im: im * 1.001 }));

  const correction = (i: number): Complex => {
    const x = zeros[i];
    let [valueRe, valueIm, slopeRe, slopeIm, pullRe, pullIm] = [r.constant, 0, 0, 0, 0, 0];
    for (let k = 0; k < poles.length; k++) {
      const toPole = reciprocal(x.re - poles[k].re, x.im - poles[k].im);
      const termRe = residues[k].re * toPole.re - residues[k].im * toPole.im;
      const termIm = residues[k].re * toPole.im + residues[k].im * toPole.re;
      valueRe += termRe;
      valueIm += termIm;
      slopeRe -= termRe * toPole.re - termIm * toPole.im;
      slopeIm -= termRe * toPole.im + termIm * toPole.re;
      pullRe += toPole.re;
      pullIm += toPole.im;
      if (k === i) continue;
      const toZero = reciprocal(x.re - zeros[k].re, x.im - zeros[k].im);
      pullRe -= toZero.re;
      pullIm -= toZero.im;
    }
    const inverse = reciprocal(valueRe, valueIm);
    return reciprocal(
      slopeRe * inverse.re - slopeIm * inverse.im + pullRe,
      slopeRe * inverse.im + slopeIm * inverse.re + pullIm,
    );
  };

  let moving = zeros.map((_, i) => i);
  for (let sweep = 0; sweep < MOST_SWEEPS && moving.length > 0; sweep++) {
    moving = moving.filter((i) => {
      const { re, im } = correction(i);
      // Not finite only on landing exactly on a zero, or on a pole of no weight.
      if (!Number.isFinite(re + im)) return false;
      zeros[i].re -= re;
      zeros[i].im -= im;
      return re * re + im * im > 1e-20 * (zeros[i].re ** 2 + zeros[i].im ** 2);
    });
  }
  return zeros;
}

function reciprocal(re: number, im: number): Complex {
  const scale = 1 / (re * re + im * im);
  return { re: re * scale, im: -im * scale };
}

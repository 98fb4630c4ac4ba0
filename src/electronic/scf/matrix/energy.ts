import { InputError } from "../../../support/errors.js";
import { fieldOf, type MatrixDensity, type ScfTerm, type ScfTermValue } from "../terms/term.js";
import { halvesOf, isComplex, partOf, type Variables } from "./variables.js";

/** The variables as a term sees them. With `isSpinless` all electrons count as up. */
export function densityOf(
  variables: Variables,
  x: Float64Array,
  isSpinless: boolean,
): MatrixDensity {
  const [total, moments] = [partOf(variables, x, "charge"), partOf(variables, x, "moments")];
  const up = isSpinless ? total : total.map((n, i) => (n + (moments[3 * i + 2] ?? 0)) / 2);
  const down = total.map((n, i) => (isSpinless ? 0 : (n - (moments[3 * i + 2] ?? 0)) / 2));
  const [bondDensity, pairs, bondPairs] = (["bondDensity", "pairs", "bondPairs"] as const).map(
    (part) => halvesOf(partOf(variables, x, part)),
  );
  return { up, down, total, moments, bonds: variables.bonds, bondDensity, pairs, bondPairs };
}

/** Each term's energy, and the slope of their sum by each variable. */
export function energyOf(
  terms: readonly ScfTerm[],
  variables: Variables,
  x: Float64Array,
  isSpinless: boolean,
): { energies: Record<string, number>; slopes: Float64Array } {
  const density = densityOf(variables, x, isSpinless);
  const slopes = new Float64Array(variables.length);
  const none = new Float64Array(variables.orbitals);
  const onDensity = terms.map((term) => ({
    name: term.name,
    evaluate: (): ScfTermValue => {
      const value = term.evaluate(density) ?? {};
      addSlopes(term, value, variables, slopes);
      return term.variables?.length ? { ...value, potential: value.potential ?? none } : value;
    },
  }));
  const { up, down, energies } = fieldOf(onDensity, density);
  const moments = partOf(variables, slopes, "moments");
  up.forEach((v, i) => {
    slopes[i] = isSpinless ? v : (v + down[i]) / 2;
    if (moments.length > 0) moments[3 * i + 2] += (v - down[i]) / 2;
    else if (!isSpinless && v !== down[i]) {
      throw new InputError(
        `a term parts the spins, which are held equal: give it the variable "moments", or give starting moments`,
      );
    }
  });
  return { energies, slopes };
}

function addSlopes(
  { name, variables: declared = [] }: ScfTerm,
  { slopes = {} }: ScfTermValue,
  variables: Variables,
  sum: Float64Array,
): void {
  const stray = Object.keys(slopes).find((part) => !declared.some((own) => own === part));
  if (stray)
    throw new InputError(
      `the term "${name}" gave a slope by ${stray}, which is not among its variables`,
    );
  for (const part of new Set(declared)) {
    const [given, whole] = [slopes[part], partOf(variables, sum, part)];
    const { re, im } = given && "re" in given ? given : { re: given, im: undefined };
    const length = whole.length / (isComplex(part) ? 2 : 1);
    if (re?.length !== length || (im && (im.length !== length || !isComplex(part)))) {
      throw new InputError(
        `the term "${name}" must give a slope by ${part} of ${length} ${isComplex(part) ? "complex" : "real"} values, got ${re?.length ?? "none"}`,
      );
    }
    for (let k = 0; k < length; k++) {
      if (!Number.isFinite(re[k]) || (im && !Number.isFinite(im[k]))) {
        throw new InputError(
          `the term "${name}" gave a slope by ${part} that is not finite, at ${k}`,
        );
      }
      whole[k] += re[k];
      if (im) whole[length + k] += im[k];
    }
  }
}

/** Σ terms[first + k·step], with each addition's rounding error carried along (Neumaier). */
export function accurateSum(terms: ArrayLike<number>, first = 0, step = 1): number {
  let sum = 0;
  let error = 0;
  for (let k = first; k < terms.length; k += step) {
    const next = sum + terms[k];
    error += Math.abs(sum) >= Math.abs(terms[k]) ? sum - next + terms[k] : terms[k] - next + sum;
    sum = next;
  }
  return sum + error;
}

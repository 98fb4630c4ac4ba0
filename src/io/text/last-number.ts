import { InputError, type Warn } from "../../support/errors.js";

/** So many lines in one format, with so many characters from the point on, are a program's. */
const [FEWEST_LINES, MOST_LINES, FEWEST_CHARACTERS] = [3, 6, 6];

/**
 * Judges a number that no line end follows, given the text that ends with it. Where the lines above
 * have a fixed format, its width tells whether it is whole.
 */
export function checkLastNumber(tail: string, place: string, warn: Warn): void {
  const [last, ...above] = tail
    .split(/[\r\n]+/)
    .slice(-MOST_LINES - 1)
    .map((line) => line.trim().split(/[\s,;]+/))
    .reverse();
  const widthOf = (words: string[]): number =>
    /\.[\d.ed+-]*$/i.exec(words[words.length - 1])?.[0].length ?? 0;
  const unlike = [...above, []].findIndex(
    (words) => words.length !== last.length || !widthOf(words),
  );
  const widths = above.slice(0, unlike).map(widthOf);
  const isFixed =
    widths.length >= FEWEST_LINES &&
    widths.every((width) => width === widths[0] && width >= FEWEST_CHARACTERS);
  if (!isFixed) {
    warn(`${place}: no line end follows the last number; check that it is not cut short`);
  } else if (widthOf(last) < widths[0]) {
    throw new InputError(
      `${place}: the file seems cut short, within a number that is narrower than those above it; ` +
        "if it is whole, add a line end",
    );
  }
}

import { InputError } from "../../support/errors.js";
import type { PathCorner } from "./options.js";

const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?`;
const COORDINATE = new RegExp(`^([+-]?${DECIMAL})(?:/(${DECIMAL}))?$`);

/** A decimal number or a fraction such as −1/3; NaN for any other text. */
export function parseCoordinate(text: string): number {
  const [, top = "NaN", bottom = "1"] = COORDINATE.exec(text.replace("−", "-").toLowerCase()) ?? [];
  const value = Number(top.replace("d", "e")) / Number(bottom.replace("d", "e"));
  return Number.isFinite(value) ? value : NaN;
}

/** The corners of "G=0,0,0 X=1/2,0,0 | M=1/2,1/2,0 G". A name alone repeats an earlier corner. */
export function parsePath(text: string): PathCorner[] {
  const words = text.replace(/\s*([=,])\s*/g, "$1").match(/\||[^\s|]+/g) ?? [];
  const corners: PathCorner[] = [];
  words.forEach((word, place) => {
    if (word === "|") return;
    const [, label, list] = /^([^=,]+)(?:=(.*))?$/.exec(word) ?? [];
    const k =
      list === undefined
        ? corners.findLast((corner) => corner.label === label)?.k
        : list.split(",").map(parseCoordinate);
    if (!k || k.length > 3 || k.some(Number.isNaN)) {
      throw new InputError(
        `the path's corner "${word}" needs a name and one to three coordinates, as in K=2/3,1/3,0`,
      );
    }
    corners.push({ label, k, jump: words[place - 1] === "|" });
  });
  return corners;
}

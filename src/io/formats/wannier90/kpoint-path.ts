import type { PathCorner } from "../../../electronic/bands/options.js";
import { parseCoordinate } from "../../../electronic/bands/path-text.js";
import type { Crystal } from "../../../electronic/system/crystal.js";
import { InputError } from "../../../support/errors.js";
import { quote } from "../../../support/quote.js";

/** Wannier90's own default of bands_num_points. */
const FIRST_LEG_STEPS = 100;

/** Wannier90 takes two k-points for one if the square of their difference is within this. */
const SAME_POINT = 1e-6;

const squareApart = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, x, axis) => sum + (x - b[axis]) ** 2, 0);

/** The kpoint_path or explicit_kpath of a .win file, if it has one, with Wannier90's own points. */
export function readKpointPath(text: string, name: string): Crystal["suggestedPath"] {
  const lines = text.split("\n").map((line) => line.replace(/[!#].*/, "").trim());
  const blockOf = (block: string): { place: string; rows: string[][] } | undefined => {
    const [begin, end] = ["begin", "end"].map((mark) =>
      lines.findIndex((line) => new RegExp(`^${mark}[\\s_:=]*${block}\\b`, "i").test(line)),
    );
    if (begin < 0) return undefined;
    if (end < begin) throw new InputError(`${name}: the ${block} block has no end`);
    const rows = lines
      .slice(begin, end)
      .map((line, k) => (k === 0 ? line.replace(new RegExp(`.*?${block}`, "i"), "") : line))
      .map((line) => line.match(/[^\s,]+/g) ?? [])
      .filter((words) => words.length > 0);
    return { place: `${name}, line ${begin + 1}`, rows };
  };

  const legs = blockOf("kpoint_path");
  if (legs) {
    const steps = lines
      .map((line) => /^bands_num_points[\s=:]+(\d+)/i.exec(line)?.[1])
      .find(Boolean);
    return {
      path: alongLegs(legs.rows.flat(), legs.place),
      firstLegSteps: Number(steps ?? FIRST_LEG_STEPS),
    };
  }
  const points = blockOf("explicit_kpath");
  if (!points) return undefined;
  const labels = blockOf("explicit_kpath_labels");
  const path = labelled(
    points.rows.map(
      (words) =>
        cornerOf(["", ...words], `${points.place}: a row of explicit_kpath is three coordinates`).k,
    ),
    labels?.rows.map((words) =>
      cornerOf(
        words,
        `${labels.place}: a row of explicit_kpath_labels is a name and three coordinates`,
      ),
    ) ?? [],
  );
  return { path, points: path.length };
}

function cornerOf(words: readonly string[], expected: string): PathCorner {
  const k = words.slice(1, 4).map(parseCoordinate);
  if (k.length === 3 && !k.some(Number.isNaN)) return { label: words[0], k };
  throw new InputError(`${expected}; got ${quote(words.join(" ").trim())}`);
}

/** A leg starts with a point of its own unless the last ended there, under the same name. */
function alongLegs(words: readonly string[], place: string): PathCorner[] {
  const expected = `${place}: a leg of kpoint_path is two names, each with three coordinates`;
  const path: PathCorner[] = [];
  for (let first = 0; first < words.length; first += 8) {
    const [from, to] = [first, first + 4].map((at) => cornerOf(words.slice(at, at + 4), expected));
    const before = path.at(-1);
    const continues =
      before?.label.toLowerCase() === from.label.toLowerCase() &&
      squareApart(before.k, from.k) <= SAME_POINT;
    if (!continues) path.push({ ...from, jump: true });
    path.push(to);
  }
  return path;
}

/** A label goes to the nearest point of each passage. Among plain points, two named ones in turn are a jump. */
function labelled(
  points: readonly (readonly number[])[],
  labels: readonly PathCorner[],
): PathCorner[] {
  const names = points.map(
    (k, index) =>
      labels.find(
        (corner) =>
          [points[index - 1], points[index + 1]].reduce(
            (least, other) => Math.min(least, other ? squareApart(other, corner.k) : least),
            SAME_POINT,
          ) >= squareApart(k, corner.k),
      )?.label ?? "",
  );
  const hasPlain = names.includes("");
  return points.map((k, index) => ({
    label: names[index],
    k,
    jump: hasPlain && Boolean(names[index] && names[index - 1]),
  }));
}

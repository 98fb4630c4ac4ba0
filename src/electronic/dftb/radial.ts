const POINTS = 8;
/** 1/Π_(m≠k) (k − m). */
const SCALES = Float64Array.from(
  [-5040, 720, -240, 144, -144, 240, -720, 5040],
  (product) => 1 / product,
);
const weights = new Float64Array(POINTS);

/** Some functions of r on an even grid whose first row is at one step, read by the polynomial through eight rows. */
export class RadialTable {
  readonly rows: number;
  /** What the last `read` gave. */
  readonly values: Float64Array;

  constructor(
    readonly step: number,
    readonly width: number,
    readonly data: Float64Array,
  ) {
    this.rows = data.length / width;
    this.values = new Float64Array(width);
  }

  static of(
    step: number,
    reach: number,
    functions: readonly ((r: number) => number)[],
  ): RadialTable {
    const width = functions.length;
    const data = new Float64Array(width * (Math.ceil(reach / step) + POINTS));
    return new RadialTable(
      step,
      width,
      data.map((_, k) => functions[k % width](step * (1 + Math.floor(k / width)))),
    );
  }

  get end(): number {
    return this.rows * this.step;
  }

  read(r: number): Float64Array {
    const { data, values, width } = this;
    const place = r / this.step;
    const first = Math.max(Math.min(Math.floor(place) + POINTS / 2, this.rows) - POINTS, 0);
    const t = place - 1 - first;
    for (let k = 0, left = 1; k < POINTS; left *= t - k++) weights[k] = left * SCALES[k];
    for (let k = POINTS - 1, right = 1; k >= 0; right *= t - k--) weights[k] *= right;
    for (let column = 0; column < width; column++) {
      let sum = 0;
      for (let k = 0, at = first * width + column; k < POINTS; k++, at += width)
        sum += weights[k] * data[at];
      values[column] = sum;
    }
    return values;
  }
}

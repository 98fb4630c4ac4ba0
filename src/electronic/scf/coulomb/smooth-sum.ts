// Σ_j q_j erf(βr_ij)/r_ij over point charges and their images, with its gradient, by B-splines on a
// mesh (Essmann et al. 1995). The rest, erfc(βr)/r, is left to the caller's list of neighbours.
import type { Gradient } from "../../models/structure/gradient.js";
import type { CheckedAtoms } from "../../models/structure/atoms.js";
import { duals, norm, scaled, volumeOf } from "../../system/frame.js";
import { cloudOf } from "./cloud.js";
import { Convolution } from "./convolution.js";
import { AXES, type Mesh } from "./mesh.js";
import { kernelTable } from "./table.js";

/** The points of a spline, and the radius in steps of the mesh and in 1/β: for 1e-8 of a unit charge's potential. */
const [ORDER, RADIUS_IN_STEPS, REACH] = [10, 12.5, 4.2];
/** The table ends this many points beyond the charges, since a spline feels its end as 0.6^points. */
const MARGIN = 40;

/** What stays the same while the atoms move in one cell. */
export interface SmoothKernel {
  readonly key: string;
  readonly spectrum: Float64Array;
}

export class SmoothSum {
  readonly radius: number;
  readonly beta: number;
  readonly kernel: SmoothKernel;
  private readonly mesh: Mesh;
  private readonly convolution: Convolution;
  /** Each charge's three coordinates, in steps of the mesh. */
  private readonly places: Float64Array;
  private readonly points = AXES.map(() => new Int32Array(ORDER));
  private readonly weights = AXES.map(() => new Float64Array(ORDER));
  private readonly slopes = AXES.map(() => new Float64Array(ORDER));

  /** The radius is at least `shortest`, and at most that or `longest`. */
  constructor(
    { positions, vectors, periodic }: CheckedAtoms,
    [shortest, longest]: readonly number[],
    known?: SmoothKernel,
  ) {
    const { frame, span, coordinates } = cloudOf(
      positions,
      vectors.map((v, a) => (periodic[a] ? v : undefined)),
    );
    const widest = Math.max(shortest, longest) / RADIUS_IN_STEPS;
    // Open axes grow by whole eights, so that the mesh outlasts small moves.
    const size = AXES.map((a) =>
      periodic[a]
        ? 2 ** Math.max(Math.ceil(Math.log2(norm(frame[a]) / widest)), 1)
        : 8 * Math.ceil(span[a] / widest / 8) + MARGIN,
    );
    const perUnit = AXES.map((a) => (periodic[a] ? size[a] : 1 / widest));
    const steps = frame.map((vector, a) => scaled(vector, 1 / perUnit[a]));
    this.radius = Math.max(shortest, RADIUS_IN_STEPS * Math.max(...steps.map(norm)));
    this.beta = REACH / this.radius;
    this.mesh = { steps, size, periodic };
    this.convolution = new Convolution(this.mesh);
    this.places = coordinates.map((x, k) => x * perUnit[k % 3] + ORDER * Number(!periodic[k % 3]));
    const key = JSON.stringify([this.mesh, this.beta]);
    this.kernel = known?.key === key ? known : { key, spectrum: this.spectrumOf() };
  }

  /** In a solid, a uniform background takes the net charge away. Elsewhere a periodic cell must be neutral. */
  potential(charges: Float64Array): Float64Array {
    const field = this.convolution.sum([this.kernel.spectrum], [this.spread(charges)]);
    const background = this.background * charges.reduce((sum, q) => sum + q);
    const own = (2 * this.beta) / Math.sqrt(Math.PI);
    return charges.map((charge, site) => {
      this.locate(site);
      return this.gather(field, this.weights) - own * charge + background;
    });
  }

  /** Of `factor` × ½ Σ q V. */
  addGradient(gradient: Gradient, charges: Float64Array, factor: number): void {
    const waves = this.spread(charges);
    const field = this.convolution.sum([this.kernel.spectrum], [waves]);
    const axes = duals(this.mesh.steps);
    const along = AXES.map((a) => AXES.map((b) => (a === b ? this.slopes : this.weights)[b]));
    charges.forEach((charge, site) => {
      this.locate(site);
      for (const a of AXES) {
        const slope = factor * charge * this.gather(field, along[a]);
        for (const c of AXES) gradient.byPosition[3 * site + c] += slope * axes[a][c];
      }
    });
    if (!this.isSolid) return;
    const { byStrain } = gradient;
    let energy = (factor * this.background * charges.reduce((sum, q) => sum + q) ** 2) / 2;
    this.forEachWave((at, g, square) => {
      const share = (factor * this.kernel.spectrum[at] * (waves[at] ** 2 + waves[at + 1] ** 2)) / 2;
      const weight = 2 * share * (1 / square + 1 / (4 * this.beta ** 2));
      energy += share;
      for (let k = 0; k < 9; k++) byStrain[k] += weight * g[k % 3] * g[(k / 3) | 0];
    });
    for (const a of AXES) byStrain[4 * a] -= energy;
  }

  private get isSolid(): boolean {
    return !this.mesh.periodic.includes(false);
  }

  private get volume(): number {
    return volumeOf(this.mesh.steps) * this.mesh.size.reduce((a, b) => a * b);
  }

  /** The potential of a unit charge's background, which offsets the mean of the short part. */
  private get background(): number {
    return this.isSolid ? -Math.PI / (this.beta ** 2 * this.volume) : 0;
  }

  /** The kernel's, over that of the two splines. */
  private spectrumOf(): Float64Array {
    const { mesh, beta, convolution, volume } = this;
    const [nx, ny, nz] = convolution.padded;
    const spectrum = this.isSolid
      ? new Float64Array(2 * nx * ny * nz)
      : convolution.ofTable(kernelTable(mesh, { softening: 0, beta }));
    if (this.isSolid)
      this.forEachWave((at, _, square) => {
        spectrum[at] = (4 * Math.PI * Math.exp(-square / (4 * beta ** 2))) / (square * volume);
      });
    const [atPoints, unused] = [new Float64Array(ORDER), new Float64Array(ORDER)];
    spline(0, atPoints, unused);
    const [fx, fy, fz] = convolution.padded.map((n) =>
      Float64Array.from(
        { length: n },
        (_, m) =>
          atPoints.reduce(
            (sum, w, k) => sum + w * Math.cos((2 * Math.PI * m * (k - ORDER / 2)) / n),
            0,
          ) ** -2,
      ),
    );
    for (let x = 0, at = 0; x < nx; x++)
      for (let y = 0; y < ny; y++)
        for (let z = 0; z < 2 * nz; z++) spectrum[at++] *= fx[x] * fy[y] * fz[z >> 1];
    return spectrum;
  }

  /** Visits the waves of a solid that matter, each with its place in a spectrum, its G and G². */
  private forEachWave(visit: (at: number, g: Float64Array, square: number) => void): void {
    const { steps, size } = this.mesh;
    const [a, b, c] = duals(steps).map((dual, axis) => scaled(dual, (2 * Math.PI) / size[axis]));
    const [xs, ys, zs] = size.map((n) =>
      Int32Array.from({ length: n }, (_, m) => (2 * m > n ? m - n : m)),
    );
    const g = new Float64Array(3);
    let at = -2;
    for (const x of xs)
      for (const y of ys)
        for (const z of zs) {
          at += 2;
          for (let k = 0; k < 3; k++) g[k] = x * a[k] + y * b[k] + z * c[k];
          const square = g[0] ** 2 + g[1] ** 2 + g[2] ** 2;
          if (square > 0 && square < 120 * this.beta ** 2) visit(at, g, square);
        }
  }

  /** The spectrum of the charges on the mesh. */
  private spread(charges: Float64Array): Float64Array {
    const field = new Float64Array(this.mesh.size.reduce((a, b) => a * b));
    const [[px, py, pz], [wx, wy, wz]] = [this.points, this.weights];
    charges.forEach((charge, site) => {
      this.locate(site);
      for (let i = 0; i < ORDER; i++)
        for (let j = 0; j < ORDER; j++)
          for (let k = 0, row = px[i] + py[j], share = charge * wx[i] * wy[j]; k < ORDER; k++)
            field[row + pz[k]] += share * wz[k];
    });
    return this.convolution.ofField(field);
  }

  private gather(field: Float64Array, [wx, wy, wz]: readonly Float64Array[]): number {
    const [px, py, pz] = this.points;
    let sum = 0;
    for (let i = 0; i < ORDER; i++) {
      for (let j = 0; j < ORDER; j++) {
        let line = 0;
        for (let k = 0, row = px[i] + py[j]; k < ORDER; k++) line += field[row + pz[k]] * wz[k];
        sum += wx[i] * wy[j] * line;
      }
    }
    return sum;
  }

  /** Leaves a charge's points, as offsets in the mesh, with their weights and slopes. */
  private locate(site: number): void {
    const { size } = this.mesh;
    for (let a = 2, stride = 1; a >= 0; stride *= size[a--]) {
      const first = Math.floor(this.places[3 * site + a]);
      spline(this.places[3 * site + a] - first, this.weights[a], this.slopes[a]);
      for (let k = 0; k < ORDER; k++)
        this.points[a][k] = ((first - k + ORDER * size[a]) % size[a]) * stride;
    }
  }
}

/** The cardinal B-spline and its slope at t, t + 1, …, by de Boor's recurrence. */
function spline(t: number, values: Float64Array, slopes: Float64Array): void {
  values.fill(0)[0] = 1;
  for (let degree = 1; degree < ORDER; degree++) {
    for (let k = degree; k >= 0; k--) {
      const before = k > 0 ? values[k - 1] : 0;
      slopes[k] = values[k] - before;
      values[k] = ((t + k) * values[k] + (degree + 1 - t - k) * before) / degree;
    }
  }
}

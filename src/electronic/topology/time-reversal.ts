import { waveText } from "../../linalg/berry/frames.js";
import { InputError, type Warn } from "../../support/errors.js";
import type { Zone } from "./zone.js";

/** Fitted Wannier functions keep a symmetry to this share of their spectrum's width. */
const FITTED = 2e-3;
/** A defect above this share of the gap could change the invariant. */
const HARMLESS = 0.2;
/** Six decimals keep it to this share of that width. */
const ROUNDING = 1e-5;

export function noTimeReversal(fault: string): InputError {
  return new InputError(`Z₂ needs time reversal with both spins as rows (--spinors), but ${fault}`);
}

/** Time reversal gives ε(−k) = ε(k), and Kramers pairs where −k is k. */
export function requireTimeReversal(zone: Zone, gap: number, onWarning: Warn): void {
  let worst = { defect: 0, point: 0, isOwn: false };
  for (let point = 0; point < zone.points; point++) {
    const [x, y, z] = zone.stepsTo(point);
    const opposite = zone.pointAt(-x, -y, -z);
    const isOwn = opposite === point;
    for (let band = 0; band < zone.bands; band++) {
      const defect = Math.abs(
        zone.level(point, band) - zone.level(opposite, isOwn ? band ^ 1 : band),
      );
      if (defect > worst.defect) worst = { defect, point, isOwn };
    }
  }
  const [where, by] = [waveText(zone.waveAt(worst.point)), worst.defect.toPrecision(2)];
  const fault = worst.isOwn
    ? `a Kramers pair at ${where} is split by ${by}`
    : `the levels at ${where} and at −k differ by ${by}`;
  if (worst.defect > Math.min(FITTED * zone.width, HARMLESS * gap))
    throw noTimeReversal(`${fault}, beside a gap of ${gap.toPrecision(2)}`);
  if (worst.defect > ROUNDING * zone.width) {
    onWarning(
      `time reversal holds only nearly (${fault}); Z₂ is that of the symmetric crystal nearby`,
    );
  }
}

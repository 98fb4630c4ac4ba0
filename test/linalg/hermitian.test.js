import { describe, expect, it, vi } from "vitest";
import { toSparse } from "../../src/linalg/sparse/convert.js";
import { isSymmetric, requireHermitian } from "../../src/linalg/sparse/hermitian.js";

const twoByTwo = (a, b, c, d) =>
  toSparse([
    [a, b],
    [c, d],
  ]);
const i = (im) => ({ re: 0, im });

describe("requireHermitian", () => {
  it("returns a Hermitian matrix itself", () => {
    const matrix = twoByTwo(1, i(2), i(-2), 3);
    expect(requireHermitian(matrix, "H")).toBe(matrix);
  });

  it("removes rounding silently", () => {
    const onWarning = vi.fn();
    const repaired = requireHermitian(twoByTwo(0, 0.1 + 0.2, 0.3, 0), "H", onWarning);
    expect(repaired.re[0]).toBe(repaired.re[1]);
    expect(onWarning).not.toHaveBeenCalled();
  });

  it("repairs 1e-6i on an on-site term with a warning, and refuses 0.1i", () => {
    const onWarning = vi.fn();
    const repaired = requireHermitian(twoByTwo(i(1e-6), -1, -1, 0), "H", onWarning);
    expect([[...repaired.re], repaired.im]).toEqual([[0, -1, -1], undefined]);
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^H is only nearly Hermitian/)]]);
    expect(() => requireHermitian(twoByTwo(i(0.1), -1, -1, 0), "H")).toThrow(
      "H is not Hermitian: entry (0, 0), counting from 0, has the imaginary part 0.1",
    );
  });

  it("shares a small entry with its absent mirror image", () => {
    const repaired = requireHermitian(twoByTwo(1, i(2e-7), 0, 1), "H");
    expect([...repaired.im]).toEqual([0, 1e-7, -1e-7, 0]);
  });

  it("refuses a lone triangle and a complex symmetric matrix, at any scale", () => {
    for (const s of [1e-200, 1, 1e200]) {
      expect(() => requireHermitian(twoByTwo(s, 0, s, s), "H")).toThrow(/not Hermitian/);
      expect(() => requireHermitian(twoByTwo(s, i(s), i(s), s), "H")).toThrow(/not Hermitian/);
    }
  });

  it("is not blinded by one huge barrier", () => {
    const rows = [
      [0, 1, 0],
      [2, 0, 0],
      [0, 0, 1e15],
    ];
    expect(() => requireHermitian(toSparse(rows), "H")).toThrow(/not Hermitian/);
  });
});

describe("isSymmetric", () => {
  it("compares with the plain transpose, exactly", () => {
    expect(isSymmetric(twoByTwo(i(1), i(2), i(2), 0))).toBe(true);
    expect(isSymmetric(twoByTwo(1, i(2), i(-2), 0))).toBe(false);
    expect(isSymmetric(twoByTwo(1, 0.1 + 0.2, 0.3, 0))).toBe(false);
    expect(isSymmetric(twoByTwo(1, 1, 0, 1))).toBe(false);
    expect(isSymmetric(toSparse({ size: 2, rows: [0], columns: [1], re: [0] }))).toBe(true);
  });
});

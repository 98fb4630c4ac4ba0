// MUMPS and OpenBLAS, each given its best: one thread, warm memory, huge pages, the widest vectors.
// A peer that is not installed yields NaN.
import { writeFileSync } from "node:fs";
import { instructionSets } from "../dist/linalg/kernels/native/machine.js";
import { compilePeer, runForJson, scratch } from "./harness.js";

export const environment = {
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  SCOTCH_PTHREAD_NUMBER: "1",
  ...(instructionSets().includes("avx512") && { OPENBLAS_CORETYPE: "SkylakeX" }),
  GLIBC_TUNABLES:
    "glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=17179869184",
};

const programs = new Map();

function runPeer(source, build, args) {
  if (!programs.has(source)) programs.set(source, compilePeer(source, build));
  const program = programs.get(source);
  if (!program) return { seconds: NaN, bytes: NaN };
  // Block low rank overflows the usual stack.
  return runForJson(
    "sh",
    ["-c", 'ulimit -s unlimited; exec "$0" "$@"', program, ...args],
    environment,
  );
}

/** MUMPS's factorisation of H − z alone, in block low rank if there is a `cut`: { seconds, bytes, logModulus }. */
export function mumps({ size, rowStart, columns, re }, shift, repeats, cut = 0) {
  const file = `${scratch}matrix.bin`;
  const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  writeFileSync(file, Buffer.concat([Int32Array.of(size), rowStart, columns, re].map(bytes)));
  const build = {
    flags: ["-rdynamic", "-lzmumps_seq", "-lmetis", "-lopenblas", "-lm"],
    packages: "libmumps-seq-dev libmetis-dev libopenblas-dev",
  };
  return runPeer("mumps.c", build, [file, shift.re, shift.im, repeats, cut]);
}

/** The seconds that zgemm takes for n × n matrices. */
export function zgemm(n, repeats) {
  const build = { flags: ["-lopenblas", "-lm"], packages: "libopenblas-dev" };
  return runPeer("zgemm.c", build, [n, repeats]).seconds;
}

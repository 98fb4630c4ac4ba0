// The dense-block core in AssemblyScript, in the shape of ../../native/kernels.c. The contract of
// each operation stands in ../../kernels.ts. Arguments count doubles; local addresses, bytes.
export { compress } from "./compress";
export { ascend, descend } from "./front";
export { hermitianTimes } from "./hermitian";
export { clear, copy, exchange, gather, largest, mirror, scatterAdd } from "./move";
export { multiply } from "./multiply";
export { recur } from "./recur";
export { rotate } from "./rotate";
export { secularSums } from "./secular";
export { sweep } from "./sweep";

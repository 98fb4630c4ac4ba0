// The loop of special-timing.h, for functions in JavaScript. `inputs` holds three doubles to a call.

function sweep(call, inputs, outputs) {
  for (let i = 0; i < outputs.length; i++) {
    outputs[i] = call(inputs[3 * i], inputs[3 * i + 1], inputs[3 * i + 2]);
  }
}

/** The least CPU time of several passes, and the results. */
export function timeCalls(call, inputs, passes) {
  const outputs = new Float64Array(inputs.length / 3);
  let seconds = Infinity;
  for (let pass = 0; pass < passes; pass++) {
    const start = process.cpuUsage();
    sweep(call, inputs, outputs);
    const { user, system } = process.cpuUsage(start);
    seconds = Math.min(seconds, (user + system) / 1e6);
  }
  return { seconds, outputs };
}

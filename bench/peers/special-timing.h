// The loop that the Boost.Math and GSL drivers share: `driver FUNCTION INPUTS OUTPUTS PASSES`.
// INPUTS holds three doubles to a call, and OUTPUTS receives one.
#include <cstdio>
#include <ctime>
#include <vector>

template <class Function> int timeCalls(char **argv, Function function) {
  std::vector<double> inputs;
  FILE *in = std::fopen(argv[2], "rb");
  if (!in) return 1;
  for (double value; std::fread(&value, sizeof value, 1, in) == 1;) inputs.push_back(value);
  std::vector<double> outputs(inputs.size() / 3);

  int passes = 0;
  std::sscanf(argv[4], "%d", &passes);
  double best = 1e300;
  for (int pass = 0; pass < passes; pass++) {
    const std::clock_t start = std::clock();
    for (size_t i = 0; i < outputs.size(); i++) outputs[i] = function(&inputs[3 * i]);
    const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
    if (seconds < best) best = seconds;
  }

  FILE *out = std::fopen(argv[3], "wb");
  if (!out) return 1;
  std::fwrite(outputs.data(), sizeof(double), outputs.size(), out);
  std::printf("{\"seconds\": %g}\n", best);
  return std::fclose(out);
}

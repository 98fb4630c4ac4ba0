// Boost.Math in doubles alone. It takes the modulus k, which the benchmark passes ready-made.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <boost/math/special_functions/ellint_3.hpp>
#include <boost/math/special_functions/owens_t.hpp>
#include <string>

#include "special-timing.h"

int main(int argc, char **argv) {
  using namespace boost::math;
  const std::string name = argc == 5 ? argv[1] : "";
  if (name == "F") return timeCalls(argv, [](double *x) { return ellint_1(x[2], x[0]); });
  if (name == "E") return timeCalls(argv, [](double *x) { return ellint_2(x[2], x[0]); });
  if (name == "Pi") return timeCalls(argv, [](double *x) { return ellint_3(x[2], x[1], x[0]); });
  if (name == "T") return timeCalls(argv, [](double *x) { return owens_t(x[0], x[1]); });
  return 2;
}

// GSL at its full precision. It takes the modulus k, and its characteristic is −n.
#include <gsl/gsl_sf_ellint.h>
#include <gsl/gsl_sf_fermi_dirac.h>
#include <string>

#include "special-timing.h"

int main(int argc, char **argv) {
  const std::string name = argc == 5 ? argv[1] : "";
  if (name == "F")
    return timeCalls(argv, [](double *x) { return gsl_sf_ellint_F(x[0], x[2], GSL_PREC_DOUBLE); });
  if (name == "E")
    return timeCalls(argv, [](double *x) { return gsl_sf_ellint_E(x[0], x[2], GSL_PREC_DOUBLE); });
  if (name == "Pi")
    return timeCalls(
        argv, [](double *x) { return gsl_sf_ellint_P(x[0], x[2], -x[1], GSL_PREC_DOUBLE); });
  if (name == "FD") return timeCalls(argv, [](double *x) { return gsl_sf_fermi_dirac_half(x[0]); });
  return 2;
}

// ntpoly H.mtx S.mtx FILLED THRESHOLD: the seconds of NTPoly's S^(-1/2) and TRS4, and its energy, as JSON.
#include <DensityMatrixSolvers.h>
#include <PSMatrix.h>
#include <ProcessGrid.h>
#include <SolverParameters.h>
#include <SquareRootSolvers.h>
#include <mpi.h>

#include <cstdio>
#include <cstdlib>

using namespace NTPoly;

int main(int count, char **arguments) {
  int provided;
  MPI_Init_thread(&count, &arguments, MPI_THREAD_SERIALIZED, &provided);
  ConstructGlobalProcessGrid(MPI_COMM_WORLD, 1, 1, 1);
  {
    Matrix_ps h{std::string(arguments[1])}, s{std::string(arguments[2])};
    Matrix_ps root(h.GetActualDimension()), p(h.GetActualDimension());
    SolverParameters parameters;
    parameters.SetThreshold(atof(arguments[4]));
    parameters.SetConvergeDiff(1e-4);
    double energy, mu, start = MPI_Wtime();
    SquareRootSolvers::InverseSquareRoot(s, root, parameters);
    DensityMatrixSolvers::TRS4(h, root, atof(arguments[3]), p, energy, mu, parameters);
    printf("{\"seconds\": %g, \"energy\": %.15g}\n", MPI_Wtime() - start, 2 * energy);
  }
  DestructGlobalProcessGrid();
  MPI_Finalize();
}

#pragma once

#include "level.h"

namespace earbar {

// How a metric changes with one moving voxel's value: its slope, and its Gauss-Newton curvature.
struct Response {
  float slope, curvature;
};

// A cell's force along x, y and z is followed by its stiffness: either the trace alone, or the
// entries xx, yy, zz, xy, xz and yz.
constexpr int WITH_TRACE = 4, WITH_TENSOR = 9;

struct Forces {
  float* volumes;
  int terms;
  // Further channels add to the first.
  bool adding;
  float weight;
};

// The spans leave out the outermost cells, so every voxel within them has six neighbours.
template <int TERMS, typename ResponderOf>
void sumForces(Level level, const float* moving, Forces forces, size_t floats,
               const Workers& workers, ResponderOf responderOf) {
  const ptrdiff_t dy = level.voxels().x, dz = level.voxels().slice();
  const float weight = forces.weight;
  sumOverCells<TERMS>(level, forces.adding, forces.volumes, floats, workers,
                      [&](int j, int k, int count, float* scratch) {
    return [=, respond = responderOf(j, k, count, scratch)](ptrdiff_t first, int i, float* terms) {
      const float* at = moving + first + i;
      const float x = orZero(at[1] - at[-1]), y = orZero(at[dy] - at[-dy]), z = orZero(at[dz] - at[-dz]);
      const Response response = respond(first + i, i);
      const bool known = response.slope == response.slope;
      const float slope = known ? response.slope * (weight / 2) : 0.0f;
      const float curvature = known ? response.curvature * (weight / 4) : 0.0f;
      terms[0] = slope * x, terms[1] = slope * y, terms[2] = slope * z;
      if constexpr (TERMS == WITH_TRACE) {
        terms[3] = curvature * (x * x + y * y + z * z);
      } else {
        terms[3] = curvature * x * x, terms[4] = curvature * y * y, terms[5] = curvature * z * z;
        terms[6] = curvature * x * y, terms[7] = curvature * x * z, terms[8] = curvature * y * z;
      }
    };
  });
}

template <typename... Arguments>
void sumForcesOf(int terms, Arguments&&... arguments) {
  if (terms == WITH_TRACE) sumForces<WITH_TRACE>(arguments...);
  else sumForces<WITH_TENSOR>(arguments...);
}

// The normal equations of an affine, for each slice of cells: every term's sum weighted by
// 1, i, j, ii, ij and jj, where i and j count cells from the middle of the grid.
constexpr int WEIGHTINGS = 6;

inline void weighForces(Level level, const float* forces, double* result, const Workers& workers) {
  const Dims cells = level.cells;
  workers.forEach(cells.z, [&](int k) {
    for (int t = 0; t < WITH_TENSOR; t++) {
      double* sums = result + (k * WITH_TENSOR + t) * WEIGHTINGS;
      std::fill_n(sums, WEIGHTINGS, 0.0);
      for (int j = 0; j < cells.y; j++) {
        const float* row = forces + t * cells.size() + cells.row(j, k);
        float plain = 0, once = 0, twice = 0;
        for (int i = level.begin(j, k); i < level.end(j, k); i++) {
          const float x = i - (cells.x - 1) / 2.0f;
          plain += row[i], once += x * row[i], twice += x * x * row[i];
        }
        const double y = j - (cells.y - 1) / 2.0;
        const double terms[] = {plain, once, y * plain, twice, y * once, y * y * plain};
        for (int n = 0; n < WEIGHTINGS; n++) sums[n] += terms[n];
      }
    }
  });
}

}  // namespace earbar

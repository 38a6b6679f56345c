#pragma once

#include "forces.h"

namespace earbar {

// Values from 0 to 1 fall into this many bins. Tables have a row for each bin of the fixed image.
constexpr int BINS = 32;

// A joint histogram for each slice of cells. A moving value is shared between two bins.
inline void countPairs(Level level, const float* fixed, const float* moving, float* histograms,
                       const Workers& workers) {
  const Dims voxels = level.voxels();
  workers.forEach(level.cells.z, [&](int k) {
    float* counts = histograms + static_cast<ptrdiff_t>(k) * BINS * BINS;
    std::fill_n(counts, BINS * BINS, 0.0f);
    for (int j = 0; j < voxels.y; j++) {
      for (const ptrdiff_t row : {voxels.row(j, 2 * k), voxels.row(j, 2 * k + 1)}) {
        for (ptrdiff_t n = row + 2 * level.begin(j / 2, k); n < row + 2 * level.end(j / 2, k); n++) {
          if (fixed[n] != fixed[n] || moving[n] != moving[n]) continue;
          const float at = within(moving[n] * (BINS - 1), 0.0f, BINS - 1.001f);
          const int low = at, own = within(fixed[n] * (BINS - 1) + 0.5f, 0.0f, BINS - 1.0f);
          counts[own * BINS + low] += 1 - (at - low);
          counts[own * BINS + low + 1] += at - low;
        }
      }
    }
  });
}

// The forces that raise mutual information, from tables of its slope and curvature.
inline void inform(Level level, const float* fixed, const float* moving, const float* slopes,
                   const float* curvatures, Forces forces, const Workers& workers) {
  const auto responderOf = [&](int, int, int, float*) {
    return [=](ptrdiff_t voxel, int) {
      const float f = fixed[voxel], m = moving[voxel];
      const float at = within(m * (BINS - 1), 0.0f, BINS - 1.001f);
      const int low = at, own = within(f * (BINS - 1) + 0.5f, 0.0f, BINS - 1.0f);
      const float below = slopes[own * BINS + low], above = slopes[own * BINS + low + 1];
      // The last term makes the slope missing where a value is.
      return Response{below + (at - low) * (above - below) + 0 * f * m, curvatures[low]};
    };
  };
  sumForcesOf(forces.terms, level, moving, forces, 0, workers, responderOf);
}

}  // namespace earbar

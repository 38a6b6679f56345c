#pragma once

#include "grid.h"
#include "parallel.h"

namespace earbar {

// The independent entries of a symmetric 3 x 3 matrix with no trace.
constexpr int FEATURES = 5;
// Neighbouring places along a row that are tried together.
constexpr int LANES = 16;

// Each pattern is `length` offsets into the feature volumes, with FEATURES weights for each.
struct Patterns {
  const int32_t* offsets;
  const float* weights;
  int count, length;
};

// For each pattern, the place at which its weighted sum is greatest, among LANES from each start.
inline void findPatterns(const float* features, ptrdiff_t size, Patterns patterns,
                         const int32_t* starts, int startCount, float* scores, int32_t* places,
                         const Workers& workers) {
  workers.forEach(patterns.count, [&](int p) {
    const int32_t* offsets = patterns.offsets + static_cast<ptrdiff_t>(p) * patterns.length;
    const float* weights = patterns.weights + static_cast<ptrdiff_t>(p) * patterns.length * FEATURES;
    float best = -std::numeric_limits<float>::infinity();
    int32_t place = starts[0];
    for (int s = 0; s < startCount; s++) {
      float sums[LANES] = {};
      for (int n = 0; n < patterns.length; n++) {
        const float *at = features + starts[s] + offsets[n], *by = weights + n * FEATURES;
        INDEPENDENT
        for (int lane = 0; lane < LANES; lane++) {
          float sum = 0;
          for (int f = 0; f < FEATURES; f++) sum += by[f] * at[f * size + lane];
          sums[lane] += sum;
        }
      }
      for (int lane = 0; lane < LANES; lane++) {
        if (sums[lane] > best) best = sums[lane], place = starts[s] + lane;
      }
    }
    scores[p] = best;
    places[p] = place;
  });
}

}  // namespace earbar

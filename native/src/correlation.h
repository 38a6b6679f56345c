#pragma once

#include "forces.h"

namespace earbar {

// The count of voxels that both images have, and their sums of f, m, ff, mm and fm.
constexpr int MOMENTS = 6;

inline void sumMoments(Level level, const float* fixed, const float* moving, float* moments,
                       const Workers& workers) {
  sumOverCells<MOMENTS>(level, false, moments, 0, workers, [&](int, int, int, float*) {
    return [=](ptrdiff_t first, int i, float* terms) {
      const float product = fixed[first + i] * moving[first + i];
      const bool known = product == product;
      const float f = known ? fixed[first + i] : 0.0f, m = known ? moving[first + i] : 0.0f;
      terms[0] = known ? 1.0f : 0.0f, terms[1] = f, terms[2] = m;
      terms[3] = f * f, terms[4] = m * m, terms[5] = f * m;
    };
  });
}

struct Correlation {
  // Each cell's own moments, and those of the window around it.
  const float *own, *windows;
  // A window's variance counts as no less than noise + grain * mean^2.
  float noise, grain;
};

// Voxels compared, and their sums of the squared correlation and of that with its sign.
constexpr int SCORES = 3;

// The forces that raise the squared local correlation. `scores` are added to, for each slice.
inline void correlate(Level level, const float* fixed, const float* moving, Correlation given,
                      Forces forces, double* scores, const Workers& workers) {
  const ptrdiff_t size = level.cells.size(), width = level.voxels().x;
  const auto [own, windows, noise, grain] = given;
  const auto responderOf = [&, own = own, windows = windows, noise = noise,
                            grain = grain](int j, int k, int count, float* scratch) {
    const ptrdiff_t first = level.cells.row(j, k) + level.begin(j, k);
    // The slope at a voxel is a * f + b * m + c, and its curvature is -b.
    float *a = scratch, *b = a + width, *c = b + width, *signedSquares = c + width;
    const float* sums = windows + first;
    INDEPENDENT
    for (int i = 0; i < count; i++) {
      const float share = 1 / (sums[i] + 1e-6f), f = sums[size + i] * share, m = sums[2 * size + i] * share;
      const float ff = sums[3 * size + i] * share - (1 - grain) * f * f + noise;
      const float mm = sums[4 * size + i] * share - (1 - grain) * m * m + noise;
      const float fm = sums[5 * size + i] * share - f * m;
      // The gain takes little of the floor, so that images which agree exactly exert no force.
      const float gain = fm / (mm - 0.6f * (noise + grain * m * m)), scale = fm / (mm * ff);
      a[2 * i] = a[2 * i + 1] = scale;
      b[2 * i] = b[2 * i + 1] = -scale * gain;
      c[2 * i] = c[2 * i + 1] = scale * (gain * m - f);
      signedSquares[i] = own[first + i] * fm * (fm < 0 ? -fm : fm) / (ff * mm);
    }
    float totals[SCORES] = {};
    for (int i = 0; i < count; i++) {
      totals[0] += own[first + i], totals[1] += std::abs(signedSquares[i]), totals[2] += signedSquares[i];
    }
    for (int n = 0; n < SCORES; n++) scores[SCORES * k + n] += totals[n];
    return [=](ptrdiff_t voxel, int i) {
      return Response{a[i] * fixed[voxel] + b[i] * moving[voxel] + c[i], -b[i]};
    };
  };
  sumForcesOf(forces.terms, level, moving, forces, 4 * width, workers, responderOf);
}

}  // namespace earbar

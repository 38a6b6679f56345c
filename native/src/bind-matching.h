#pragma once

// The calls of native/matching.ts and native/warping.ts.

#include "arguments.h"
#include "correlation.h"
#include "information.h"
#include "search.h"
#include "warp.h"

namespace earbar::bound {

// A level, which owns its spans.
struct GivenLevel : Level {
  std::vector<int32_t> owned;

  explicit GivenLevel(Arguments& take) {
    cells = take.dims(3, Arguments::MOST_VOXELS / 8);
    owned = take.indices(1, cells.x - 1);
    spans = owned.data();
    bool fit = static_cast<ptrdiff_t>(owned.size()) == 2 * ptrdiff_t{cells.y} * cells.z;
    for (int k = 0; fit && k < cells.z; k++) {
      for (int j = 0; j < cells.y; j++) {
        const bool outermost = j == 0 || k == 0 || j == cells.y - 1 || k == cells.z - 1;
        fit &= outermost ? begin(j, k) == end(j, k) : begin(j, k) <= end(j, k);
      }
    }
    take.require(fit, "spans that leave out the outermost cells");
  }
};

// What every call that compares two images starts with.
struct Pair {
  GivenLevel level;
  const float *fixed, *moving;

  explicit Pair(Arguments& take)
      : level(take),
        fixed(take.array<float>(level.voxels().size())),
        moving(take.array<float>(level.voxels().size())) {}
};

inline Forces forcesOf(Arguments& take, Dims cells) {
  const int terms = take.integer(WITH_TRACE, WITH_TENSOR);
  take.require(terms == WITH_TRACE || terms == WITH_TENSOR, "4 or 9");
  return {take.array<float>(terms * cells.size()), terms, take.integer(0, 1) == 1, float(take.number())};
}

inline void pullImage(Arguments& take, const Workers& workers) {
  const GivenLevel level(take);
  const std::span<float> shifts = take.array<float>();
  take.require(shifts.empty() || ptrdiff_t(shifts.size()) == 3 * level.cells.size(), "the cells' shifts");
  const Affine toImage = take.affine();
  const Dims dims = take.dims();
  const float* image = take.array<float>(dims.size());
  earbar::pullImage(level, shifts.empty() ? nullptr : shifts.data(), toImage, image, dims,
                    take.array<float>(level.voxels().size()), workers);
}

inline void sumMoments(Arguments& take, const Workers& workers) {
  const Pair pair(take);
  float* moments = take.array<float>(MOMENTS * pair.level.cells.size());
  earbar::sumMoments(pair.level, pair.fixed, pair.moving, moments, workers);
}

inline void correlate(Arguments& take, const Workers& workers) {
  const Pair pair(take);
  const Dims cells = pair.level.cells;
  const Correlation given{take.array<float>(MOMENTS * cells.size()), take.array<float>(MOMENTS * cells.size()),
                          float(take.number()), float(take.number())};
  const Forces forces = forcesOf(take, cells);
  earbar::correlate(pair.level, pair.fixed, pair.moving, given, forces, take.array<double>(SCORES * cells.z), workers);
}

inline void countPairs(Arguments& take, const Workers& workers) {
  const Pair pair(take);
  float* histograms = take.array<float>(ptrdiff_t{BINS * BINS} * pair.level.cells.z);
  earbar::countPairs(pair.level, pair.fixed, pair.moving, histograms, workers);
}

inline void inform(Arguments& take, const Workers& workers) {
  const Pair pair(take);
  const float *slopes = take.array<float>(BINS * BINS), *curvatures = take.array<float>(BINS);
  earbar::inform(pair.level, pair.fixed, pair.moving, slopes, curvatures, forcesOf(take, pair.level.cells), workers);
}

inline void weighForces(Arguments& take, const Workers& workers) {
  const GivenLevel level(take);
  const float* forces = take.array<float>(WITH_TENSOR * level.cells.size());
  earbar::weighForces(level, forces, take.array<double>(WITH_TENSOR * WEIGHTINGS * level.cells.z), workers);
}

inline void findPatterns(Arguments& take, const Workers& workers) {
  const int size = take.integer(LANES, Arguments::MOST_VOXELS / FEATURES);
  const float* features = take.array<float>(FEATURES * ptrdiff_t{size});
  const std::vector<int32_t> starts = take.indices(0, size - LANES);
  const auto [first, last] = std::minmax_element(starts.begin(), starts.end());
  const std::vector<int32_t> offsets = take.indices(-*first, size - LANES - *last);
  const int length = take.integer(1, 1 << 16), count = offsets.size() / length;
  const Patterns patterns{offsets.data(), take.array<float>(FEATURES * offsets.size()), count, length};
  float* scores = take.array<float>(count);
  earbar::findPatterns(features, size, patterns, starts.data(), starts.size(), scores,
                       take.array<int32_t>(count), workers);
}

inline void stepShifts(Arguments& take, const Workers& workers) {
  const Dims cells = take.dims(3);
  const float* forces = take.array<float>(WITH_TRACE * cells.size());
  const Stepping stepping{float(take.number()), float(take.number()), float(take.number()), float(take.number())};
  float *steps = take.array<float>(3 * cells.size()), *shifts = take.array<float>(3 * cells.size());
  float* result = take.array<float>(3 * cells.size());
  earbar::stepShifts(cells, forces, stepping, steps, shifts, result, workers);
}

inline void determinants(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims(3);
  const float* points = take.array<float>(3 * dims.size());
  const float base = take.number();
  const auto kernel = take.integer(0, 1) == 1 ? earbar::determinants<true> : earbar::determinants<false>;
  kernel(points, dims, base, take.array<float>(dims.size()), workers);
}

inline void invertShifts(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  const float* shifts = take.array<float>(3 * dims.size());
  const Affine toVoxel = take.affine();
  const float tolerance = take.number();
  earbar::invertShifts(shifts, dims, toVoxel, tolerance, take.array<float>(3 * dims.size()), workers);
}

}  // namespace earbar::bound

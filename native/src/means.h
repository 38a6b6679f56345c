#pragma once

#include <algorithm>
#include <cmath>

#include "grid.h"
#include "parallel.h"

namespace earbar {

constexpr int MOST_SEARCH = 4;

// Near enough to exp(-x) for a weight, and exactly 0 from x = 8 on.
inline float fading(float x) {
  float root = within(1 - x / 8, 0.0f, 1.0f);
  root *= root;
  root *= root;
  return root * root;
}

// Non-local means with patches of 3x3x3 voxels. The squares of the voxels are averaged, since Rician
// noise adds twice its variance to those. A voxel whose sigma is not above 0 is copied.
inline void nonLocalMeans(const float* voxels, const float* sigmas, Dims dims, Dims search, float strength,
                          float* result, const Workers& workers) {
  // A few rows are worked on at a time, so that they stay in the cache. With their margins of
  // missing voxels they are one long row to every pass.
  constexpr int ROWS = 16;
  const int bands = (dims.y + ROWS - 1) / ROWS;
  const Dims margin{search.x + 1, search.y + 2, search.z + 1};
  const Dims room{dims.x + 2 * margin.x, ROWS + 2 * margin.y, 1 + 2 * margin.z};
  workers.forEach(bands * dims.z, room.size() + 5 * room.slice(), [&](int item, float* scratch) {
    const int k = item / bands, top = item % bands * ROWS, rows = std::min(ROWS, dims.y - top);
    int left = dims.x, right = -1;
    for (int j = top; j < top + rows; j++) {
      const ptrdiff_t row = dims.row(j, k);
      for (int i = 0; i < dims.x; i++) {
        result[row + i] = voxels[row + i];
        if (sigmas[row + i] > 0) left = std::min(left, i), right = std::max(right, i);
      }
    }
    if (right < left) return;

    const Dims tile{right - left + 1 + 2 * margin.x, rows + 2 * margin.y, room.z};
    std::fill_n(scratch, tile.size(), MISSING);
    const int from = std::max(0, left - margin.x), end = std::min(dims.x, right + margin.x + 1);
    for (int w = std::max(0, k - margin.z); w <= std::min(dims.z - 1, k + margin.z); w++) {
      for (int v = std::max(0, top - margin.y); v < std::min(dims.y, top + rows + margin.y); v++) {
        float* row = scratch + tile.row(v - top + margin.y, w - k + margin.z) + margin.x - left;
        for (int u = from; u < end; u++) {
          const float value = voxels[dims.row(v, w) + u];
          row[u] = value - value == 0 ? value : MISSING;
        }
      }
    }
    const ptrdiff_t width = tile.x, slice = tile.slice(), count = rows * width - 2 * margin.x;
    const float* own = scratch + tile.row(margin.y, margin.z) + margin.x;
    float *deep = scratch + tile.size(), *down = deep + slice, *scales = down + slice;
    float *sums = scales + slice, *totals = sums + slice;
    std::fill_n(scales, 3 * slice, 0.0f);
    for (int j = 0; j < rows; j++) {
      const float* row = sigmas + dims.row(top + j, k) + left;
      for (int i = 0; i <= right - left; i++) scales[j * width + i] = 1 / (27 * row[i] * row[i] * strength);
    }

    // Two copies of one patch differ by twice the variance, which therefore costs nothing.
    const float forgiven = 2 / strength;
    const auto addNeighbour = [&](const float* other) {
      const float *a = own - width - 1, *b = other - width - 1;
      INDEPENDENT
      for (ptrdiff_t n = 0; n < count + 2 * width + 2; n++) {
        const float below = orZero(a[n - slice] - b[n - slice]), level = orZero(a[n] - b[n]);
        const float above = orZero(a[n + slice] - b[n + slice]);
        deep[n] = below * below + level * level + above * above;
      }
      INDEPENDENT
      for (ptrdiff_t n = 0; n < count + 2; n++) down[n] = deep[n] + deep[n + width] + deep[n + 2 * width];
      INDEPENDENT
      for (ptrdiff_t n = 0; n < count; n++) {
        const float alike = fading((down[n] + down[n + 1] + down[n + 2]) * scales[n] - forgiven);
        const float value = other[n], weight = value == value ? alike : 0.0f;
        sums[n] += weight * orZero(value * value);
        totals[n] += weight;
      }
    };
    for (int w = -search.z; w <= search.z; w++) {
      for (int v = -search.y; v <= search.y; v++) {
        for (int u = -search.x; u <= search.x; u++) addNeighbour(own + tile.row(v, w) + u);
      }
    }

    for (int j = 0; j < rows; j++) {
      const ptrdiff_t row = dims.row(top + j, k) + left;
      for (int i = 0; i <= right - left; i++) {
        const ptrdiff_t n = j * width + i;
        const float sigma = sigmas[row + i];
        if (!(sigma > 0 && own[n] == own[n] && totals[n] > 0)) continue;
        result[row + i] = std::sqrt(std::max(0.0f, sums[n] / totals[n] - 2 * sigma * sigma));
      }
    }
  });
}

}  // namespace earbar

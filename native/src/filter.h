#pragma once

#include <algorithm>
#include <type_traits>

#include "grid.h"
#include "parallel.h"

namespace earbar {

// Along one axis, output n is the sum of `width` inputs from starts[n] on, each with its weight.
struct Taps {
  const int32_t* starts;
  const float* weights;
  int count, width;

  int first() const { return *std::min_element(starts, starts + count); }
  int end() const { return *std::max_element(starts, starts + count) + width; }
};

inline void sumAcross(const Taps& taps, const float* __restrict line, float* __restrict result) {
  const auto [starts, weights, count, width] = taps;
  for (int i = 0; i < count; i++) result[i] = weights[ptrdiff_t{i} * width] * line[starts[i]];
  for (int t = 1; t < width; t++) {
    for (int i = 0; i < count; i++) result[i] += weights[ptrdiff_t{i} * width + t] * line[starts[i] + t];
  }
}

// Crops, smooths and resamples in one pass. Missing voxels are passed over, and an output that
// rests on them for more than half its weight is missing too.
template <typename Voxel>
void filterByTaps(const Voxel* voxels, Dims dims, const std::array<Taps, 3>& taps, float* result,
                  const Workers& workers) {
  const Taps &across = taps[0], &down = taps[1], &deep = taps[2];
  const int left = across.first(), width = across.end() - left;
  const int top = down.first(), height = down.end() - top;
  // A row holds its sums, and then the weights that were missing from them.
  const ptrdiff_t stride = 2 * static_cast<ptrdiff_t>(width);
  workers.forEach(deep.count, stride * (height + 1) + across.count, [&](int k, float* slice) {
    std::fill_n(slice, stride * height, 0.0f);
    int32_t gaps = 0;
    for (int j = 0; j < height; j++) {
      float* __restrict sums = slice + j * stride;
      for (int t = 0; t < deep.width; t++) {
        const float weight = deep.weights[static_cast<ptrdiff_t>(k) * deep.width + t];
        const Voxel* row = voxels + dims.row(top + j, deep.starts[k] + t) + left;
        INDEPENDENT
        for (int i = 0; i < width; i++) {
          const float value = row[i];
          const bool known = std::is_integral_v<Voxel> || value - value == 0;
          sums[i] += known ? weight * value : 0.0f;
          sums[width + i] += known ? 0.0f : weight;
          gaps |= !known;
        }
      }
    }
    float* __restrict line = slice + height * stride;
    float* missing = line + stride;
    const ptrdiff_t used = gaps ? stride : width;
    for (int j = 0; j < down.count; j++) {
      std::fill_n(line, used, 0.0f);
      for (int t = 0; t < down.width; t++) {
        const float weight = down.weights[static_cast<ptrdiff_t>(j) * down.width + t];
        const float* row = slice + (down.starts[j] - top + t) * stride;
        for (ptrdiff_t i = 0; i < used; i++) line[i] += weight * row[i];
      }
      float* out = result + (static_cast<ptrdiff_t>(k) * down.count + j) * across.count;
      sumAcross(across, line - left, out);
      if (!gaps) continue;
      sumAcross(across, line + width - left, missing);
      for (int i = 0; i < across.count; i++) out[i] = missing[i] > 0.5f ? MISSING : out[i] / (1 - missing[i]);
    }
  });
}

constexpr int MOST_RADIUS = 32;

// out = the sum of rows[radius + t] * weights[|t|]. A radius known to the compiler is unrolled.
template <int RADIUS>
void sumRows(const float* const* rows, const float* weights, int radius, int count, float* out) {
  if constexpr (RADIUS > 6) {
    INDEPENDENT
    for (int i = 0; i < count; i++) out[i] = weights[0] * rows[radius][i];
    for (int t = 1; t <= radius; t++) {
      const float *before = rows[radius - t], *after = rows[radius + t], weight = weights[t];
      INDEPENDENT
      for (int i = 0; i < count; i++) out[i] += weight * (before[i] + after[i]);
    }
  } else {
    if (radius > RADIUS) return sumRows<RADIUS + 1>(rows, weights, radius, count, out);
    const float* from[2 * RADIUS + 1];
    float by[RADIUS + 1];
    std::copy_n(rows, 2 * RADIUS + 1, from);
    std::copy_n(weights, RADIUS + 1, by);
    INDEPENDENT
    for (int i = 0; i < count; i++) {
      float sum = by[0] * from[RADIUS][i];
      for (int t = 1; t <= RADIUS; t++) sum += by[t] * (from[RADIUS - t][i] + from[RADIUS + t][i]);
      out[i] = sum;
    }
  }
}

// Smooths several volumes by one symmetric filter along each axis. The outermost voxels repeat.
inline void blur(const float* voxels, Dims dims, int volumes, const float* weights, int radius,
                 float* result, const Workers& workers) {
  // With its margins a slice is one long row to each of the three passes.
  const int width = dims.x + 2 * radius;
  const ptrdiff_t padded = static_cast<ptrdiff_t>(width) * (dims.y + 2 * radius);
  workers.forEach(volumes * dims.z, 2 * padded, [&](int item, float* first) {
    const int k = item / volumes;
    const ptrdiff_t start = item % volumes * dims.size();
    const float* volume = voxels + start;
    const float* rows[2 * MOST_RADIUS + 1];
    float* second = first + padded;
    const auto sum = [&](auto rowAt, ptrdiff_t count, float* out) {
      for (int t = -radius; t <= radius; t++) rows[radius + t] = rowAt(t);
      sumRows<0>(rows, weights, radius, count, out);
    };
    sum([&](int t) { return volume + dims.row(0, within(k + t, 0, dims.z - 1)); }, dims.slice(), second);
    for (int j = -radius; j < dims.y + radius; j++) {
      const float* from = second + dims.row(within(j, 0, dims.y - 1), 0);
      float* to = first + static_cast<ptrdiff_t>(j + radius) * width;
      std::fill_n(to, radius, from[0]);
      std::copy_n(from, dims.x, to + radius);
      std::fill_n(to + radius + dims.x, radius, from[dims.x - 1]);
    }
    const ptrdiff_t inner = static_cast<ptrdiff_t>(width) * dims.y;
    sum([&](int t) { return first + static_cast<ptrdiff_t>(radius + t) * width; }, inner, second);
    sum([&](int t) { return second + radius + t; }, inner - 2 * radius, first);
    for (int j = 0; j < dims.y; j++) {
      std::copy_n(first + static_cast<ptrdiff_t>(j) * width, dims.x, result + start + dims.row(j, k));
    }
  });
}

}  // namespace earbar

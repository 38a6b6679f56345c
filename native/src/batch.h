#pragma once

#include <algorithm>
#include <cstring>

#include "grid.h"
#include "parallel.h"

namespace earbar {

constexpr int BATCH = 128;

// Up to BATCH places in a grid, for linear interpolation. Only the fetching of neighbours is done
// one place at a time; the arithmetic before and after it is vectorised.
class Batch {
 public:
  // The caller fills these with voxel indices.
  alignas(32) float at[3][BATCH];
  // What locate() finds. As in ITK, a grid reaches half a voxel beyond its outermost centres.
  alignas(32) float fraction[3][BATCH];
  alignas(32) int32_t inside[BATCH], offset[BATCH];
  ptrdiff_t step[3];

  void locate(Dims dims, int count) {
    count_ = count;
    const int sizes[3] = {dims.x, dims.y, dims.z};
    const int strides[3] = {1, dims.x, dims.x * dims.y};
    for (int i = 0; i < count; i++) inside[i] = 1, offset[i] = 0;
    for (int axis = 0; axis < 3; axis++) {
      const float last = sizes[axis] - 1;
      const int lastLow = std::max(0, sizes[axis] - 2), stride = strides[axis];
      step[axis] = sizes[axis] > 1 ? stride : 0;
      for (int i = 0; i < count; i++) {
        const float given = at[axis][i], held = within(given, 0.0f, last);
        const int low = std::min(static_cast<int>(held), lastLow);
        inside[i] &= (given >= -0.5f) & (given < last + 0.5f);
        fraction[axis][i] = held - low;
        offset[i] += low * stride;
      }
    }
  }

  // Beyond the grid the outermost values hold, and the caller consults `inside`.
  void interpolate(const float* voxels, float* __restrict result) const {
    alignas(32) float pairs[4][2 * BATCH];
    const float* rows[4] = {voxels, voxels + step[1], voxels + step[2], voxels + step[1] + step[2]};
    const int count = count_;
    if (step[0] == 1) {
      for (int i = 0; i < count; i++) {
        const ptrdiff_t first = offset[i];
        for (int r = 0; r < 4; r++) std::memcpy(pairs[r] + 2 * i, rows[r] + first, 8);
      }
    } else {
      for (int i = 0; i < count; i++) {
        for (int r = 0; r < 4; r++) pairs[r][2 * i] = pairs[r][2 * i + 1] = rows[r][offset[i]];
      }
    }
    for (int i = 0; i < count; i++) {
      const auto across = [&](int side) {
        const int n = 2 * i + side;
        const float near = mix(pairs[0][n], pairs[1][n], fraction[1][i]);
        return mix(near, mix(pairs[2][n], pairs[3][n], fraction[1][i]), fraction[2][i]);
      };
      result[i] = mix(across(0), across(1), fraction[0][i]);
    }
  }

  ptrdiff_t nearest(int i) const {
    ptrdiff_t found = offset[i];
    for (int axis = 0; axis < 3; axis++) found += fraction[axis][i] >= 0.5f ? step[axis] : 0;
    return found;
  }

 private:
  static float mix(float low, float high, float share) { return low + share * (high - low); }

  int count_ = 0;
};

}  // namespace earbar

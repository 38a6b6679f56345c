#pragma once

#include "batch.h"

namespace earbar {

// Every x, then every y, then every z.
struct Points {
  float* coordinates;
  int count;

  float* axis(int which) const { return coordinates + static_cast<ptrdiff_t>(which) * count; }
};

// Calls work(batch, first, count), with the points carried by an affine into batch.at.
template <typename Work>
void forEachBatch(Points points, Affine affine, const Workers& workers, Work work) {
  constexpr int SHARE = 32 * BATCH;
  workers.forEach((points.count + SHARE - 1) / SHARE, [&](int share) {
    Batch batch;
    const int end = std::min(points.count, (share + 1) * SHARE);
    for (int first = share * SHARE; first < end; first += BATCH) {
      const int count = std::min(BATCH, end - first);
      const float *x = points.axis(0) + first, *y = points.axis(1) + first;
      const float* z = points.axis(2) + first;
      for (int axis = 0; axis < 3; axis++) {
        const auto [a, b, c, d] = affine.row(axis);
        INDEPENDENT
        for (int i = 0; i < count; i++) batch.at[axis][i] = a * x[i] + b * y[i] + c * z[i] + d;
      }
      work(batch, first, count);
    }
  });
}

// The centres of a grid's voxels.
inline void placePoints(Points points, Dims dims, Affine affine, const Workers& workers) {
  workers.forEach(3 * dims.z, [&](int item) {
    const int axis = item % 3, k = item / 3;
    for (int j = 0; j < dims.y; j++) {
      float* row = points.axis(axis) + dims.row(j, k);
      const float first = affine.at(axis, 0, j, k), step = affine.m[axis];
      for (int i = 0; i < dims.x; i++) row[i] = first + step * i;
    }
  });
}

inline void movePoints(Points points, Affine affine, const Workers& workers) {
  forEachBatch(points, affine, workers, [&](Batch& batch, int first, int count) {
    for (int axis = 0; axis < 3; axis++) std::copy_n(batch.at[axis], count, points.axis(axis) + first);
  });
}

inline bool anyInside(const Batch& batch, int count) {
  int32_t any = 0;
  for (int i = 0; i < count; i++) any |= batch.inside[i];
  return any;
}

inline void shiftPoints(Points points, Affine toVoxel, const float* shifts, Dims dims,
                        const Workers& workers) {
  forEachBatch(points, toVoxel, workers, [&](Batch& batch, int first, int count) {
    batch.locate(dims, count);
    if (!anyInside(batch, count)) return;
    for (int axis = 0; axis < 3; axis++) {
      float shift[BATCH];
      float* moved = points.axis(axis) + first;
      batch.interpolate(shifts + axis * dims.size(), shift);
      for (int i = 0; i < count; i++) moved[i] += batch.inside[i] ? shift[i] : 0.0f;
    }
  });
}

}  // namespace earbar

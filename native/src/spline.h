#pragma once

#include <cmath>

#include "points.h"

namespace earbar {

// Beyond its ends a line is its own mirror image.
inline int mirrored(int index, int size) {
  if (index >= 0 && index < size) return index;
  if (size == 1) return 0;
  const int period = 2 * size - 2, turn = std::abs(index) % period;
  return turn < size ? turn : period - turn;
}

// Unser's recursive filter (1999), along `width` lines that lie side by side.
inline void fitLines(float* lines, int size, ptrdiff_t stride, int width, float* start) {
  if (size == 1) return;
  const float pole = std::sqrt(3.0f) - 2;
  std::fill_n(start, width, 0.0f);
  float power = 6;
  for (int n = 0; n < 14; n++, power *= pole) {
    const float* row = lines + mirrored(n, size) * stride;
    for (int i = 0; i < width; i++) start[i] += power * row[i];
  }
  std::copy_n(start, width, lines);
  for (int n = 1; n < size; n++) {
    float* row = lines + n * stride;
    for (int i = 0; i < width; i++) row[i] = 6 * row[i] + pole * row[i - stride];
  }
  float* last = lines + (size - 1) * stride;
  for (int i = 0; i < width; i++) last[i] = pole / (pole * pole - 1) * (last[i] + pole * last[i - stride]);
  for (int n = size - 2; n >= 0; n--) {
    float* row = lines + n * stride;
    for (int i = 0; i < width; i++) row[i] = pole * (row[i + stride] - row[i]);
  }
}

// Turns voxels into the coefficients of the cubic B-spline through them. Missing ones count as 0.
inline void fitSpline(float* voxels, Dims dims, const Workers& workers) {
  workers.forEach(dims.z, dims.x, [&](int k, float* scratch) {
    float* slice = voxels + dims.row(0, k);
    for (ptrdiff_t n = 0; n < dims.slice(); n++) slice[n] = orZero(slice[n] - slice[n] + slice[n]);
    for (int j = 0; j < dims.y; j++) fitLines(voxels + dims.row(j, k), dims.x, 1, 1, scratch);
    fitLines(slice, dims.y, dims.x, dims.x, scratch);
  });
  workers.forEach(dims.y, dims.x, [&](int j, float* scratch) {
    fitLines(voxels + dims.row(j, 0), dims.z, dims.slice(), dims.x, scratch);
  });
}

inline float splineAt(const float* coefficients, Dims dims, const Batch& batch, int i) {
  const int sizes[3] = {dims.x, dims.y, dims.z};
  int indices[3][4];
  float weights[3][4];
  for (int axis = 0; axis < 3; axis++) {
    const float low = std::floor(batch.at[axis][i]), t = batch.at[axis][i] - low, s = 1 - t;
    weights[axis][0] = s * s * s / 6;
    weights[axis][1] = 2.0f / 3 - t * t * (1 - t / 2);
    weights[axis][2] = 2.0f / 3 - s * s * (1 - s / 2);
    weights[axis][3] = t * t * t / 6;
    for (int n = 0; n < 4; n++) indices[axis][n] = mirrored(static_cast<int>(low) - 1 + n, sizes[axis]);
  }
  float columns[4] = {};
  for (int k = 0; k < 4; k++) {
    for (int j = 0; j < 4; j++) {
      const float* row = coefficients + dims.row(indices[1][j], indices[2][k]);
      for (int n = 0; n < 4; n++) columns[n] += weights[2][k] * weights[1][j] * row[indices[0][n]];
    }
  }
  float sum = 0;
  for (int n = 0; n < 4; n++) sum += weights[0][n] * columns[n];
  return sum;
}

inline void sampleSpline(Points points, Affine toVoxel, const float* coefficients, Dims dims,
                         float outside, float* result, const Workers& workers) {
  forEachBatch(points, toVoxel, workers, [&](Batch& batch, int first, int count) {
    batch.locate(dims, count);
    for (int i = 0; i < count; i++) {
      result[first + i] = batch.inside[i] ? splineAt(coefficients, dims, batch, i) : outside;
    }
  });
}

}  // namespace earbar

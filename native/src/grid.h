#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace earbar {

// Stands for a voxel that has no value, or that a mask leaves out.
constexpr float MISSING = std::numeric_limits<float>::quiet_NaN();

// The first axis runs fastest. There are fewer than 2^31 voxels.
struct Dims {
  int x, y, z;

  ptrdiff_t slice() const { return static_cast<ptrdiff_t>(x) * y; }
  ptrdiff_t size() const { return slice() * z; }
  ptrdiff_t row(int j, int k) const { return k * slice() + static_cast<ptrdiff_t>(j) * x; }
};

// Sixteen doubles, column by column.
struct Affine {
  const double* m;

  double at(int axis, double x, double y, double z) const {
    return m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
  }

  std::array<float, 4> row(int axis) const {
    return {float(m[axis]), float(m[4 + axis]), float(m[8 + axis]), float(m[12 + axis])};
  }
};

// Unlike std::clamp, this turns NaN into `low`, so that the result is always safe as an index.
template <typename T>
T within(T value, T low, T high) {
  const T raised = value > low ? value : low;
  return raised < high ? raised : high;
}

inline float orZero(float value) { return value == value ? value : 0.0f; }

}  // namespace earbar

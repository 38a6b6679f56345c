#pragma once

#include <cmath>

#include "batch.h"

namespace earbar {

struct Stepping {
  // The step is gain * force / (stiffness + damping) + momentum * the last step, up to `longest`.
  float gain, damping, momentum, longest;
};

// Composes the shifts with a small step, to first order. Shifts and steps are in voxels, two to a
// cell. The outermost cells along a row copy their neighbours.
inline void stepShifts(Dims cells, const float* forces, Stepping given, float* steps,
                       const float* shifts, float* result, const Workers& workers) {
  const ptrdiff_t size = cells.size();
  workers.forEach(cells.z, [&](int k) {
    const auto [gain, damping, momentum, longest] = given;
    for (int j = 0; j < cells.y; j++) {
      const ptrdiff_t row = cells.row(j, k);
      const float* force = forces + row;
      float *x = steps + row, *y = x + size, *z = y + size;
      INDEPENDENT
      for (int i = 0; i < cells.x; i++) {
        const float scale = gain / (force[3 * size + i] + damping);
        const float a = scale * force[i] + momentum * x[i], b = scale * force[size + i] + momentum * y[i];
        const float c = scale * force[2 * size + i] + momentum * z[i];
        const float length = std::sqrt(a * a + b * b + c * c);
        const float kept = longest / (length > longest ? length : longest);
        x[i] = kept * a, y[i] = kept * b, z[i] = kept * c;
      }
      const ptrdiff_t up = j + 1 < cells.y ? cells.x : 0, down = j > 0 ? cells.x : 0;
      const ptrdiff_t far = k + 1 < cells.z ? cells.slice() : 0, near = k > 0 ? cells.slice() : 0;
      for (int axis = 0; axis < 3; axis++) {
        const float *old = shifts + axis * size + row, *step = x + axis * size;
        float* out = result + axis * size + row;
        INDEPENDENT
        for (int i = 1; i < cells.x - 1; i++) {
          const float change = x[i] * (old[i + 1] - old[i - 1]) + y[i] * (old[i + up] - old[i - down]) +
                               z[i] * (old[i + far] - old[i - near]);
          out[i] = old[i] + step[i] + change / 4;
        }
        out[0] = out[1];
        out[cells.x - 1] = out[cells.x - 2];
      }
    }
  });
}

struct Vector {
  float x, y, z;
};

inline Vector cross(Vector a, Vector b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline float lesser(float a, float b) { return a < b ? a : b; }

// The volume that the steps from each point to its neighbours span. With CORNERS it is the least of
// the eight that one-sided steps give, which is where linear interpolation folds first; otherwise
// the steps are central. `base` is added to each step along its own axis. Points on the grid's faces
// take the values next to them.
template <bool CORNERS>
void determinants(const float* points, Dims dims, float base, float* result, const Workers& workers) {
  workers.forEach(dims.z, [=](int k) {
    const ptrdiff_t size = dims.size(), dy = dims.x, dz = dims.slice();
    for (int j = 0; j < dims.y; j++) {
      const float* row = points + dims.row(within(j, 1, dims.y - 2), within(k, 1, dims.z - 2));
      float* out = result + dims.row(j, k);
      const auto step = [=](ptrdiff_t from, ptrdiff_t to, Vector own) {
        return Vector{row[to] - row[from] + own.x, row[size + to] - row[size + from] + own.y,
                      row[2 * size + to] - row[2 * size + from] + own.z};
      };
      const float own = CORNERS ? base : 2 * base;
      const Vector x{own, 0, 0}, y{0, own, 0}, z{0, 0, own};
      INDEPENDENT
      for (ptrdiff_t i = 1; i < dy - 1; i++) {
        if constexpr (CORNERS) {
          const Vector left = step(i - 1, i, x), right = step(i, i + 1, x);
          const Vector down = step(i - dy, i, y), up = step(i, i + dy, y);
          const Vector near = step(i - dz, i, z), far = step(i, i + dz, z);
          const auto least = [&](Vector face) { return lesser(dot(left, face), dot(right, face)); };
          out[i] = lesser(lesser(least(cross(down, near)), least(cross(down, far))),
                          lesser(least(cross(up, near)), least(cross(up, far))));
        } else {
          out[i] = dot(step(i - 1, i + 1, x), cross(step(i - dy, i + dy, y), step(i - dz, i + dz, z))) / 8;
        }
      }
      out[0] = out[1];
      out[dims.x - 1] = out[dims.x - 2];
    }
  });
}

// For each voxel x, the shift v with v + shifts(x + v) = 0, by a fixed-point iteration whose stride
// halves wherever it overshoots. `toVoxel` turns a shift into voxels; its last column is not used.
inline void invertShifts(const float* shifts, Dims dims, Affine toVoxel, float tolerance,
                         float* result, const Workers& workers) {
  constexpr int MOST_ROUNDS = 200;
  workers.forEach(dims.z, [&](int k) {
    Batch batch;
    for (ptrdiff_t first = 0; first < dims.slice(); first += BATCH) {
      const int total = std::min<ptrdiff_t>(BATCH, dims.slice() - first);
      float home[3][BATCH], guess[3][BATCH], found[3][BATCH], stride[BATCH], before[BATCH];
      ptrdiff_t voxel[BATCH];
      for (int i = 0, x = first % dims.x, y = first / dims.x; i < total; i++) {
        voxel[i] = k * dims.slice() + first + i;
        home[0][i] = x, home[1][i] = y, home[2][i] = k;
        if (++x == dims.x) x = 0, y++;
        for (int axis = 0; axis < 3; axis++) guess[axis][i] = -shifts[axis * dims.size() + voxel[i]];
        stride[i] = 1, before[i] = std::numeric_limits<float>::infinity();
      }
      for (int round = 1, count = total; count > 0; round++) {
        for (int axis = 0; axis < 3; axis++) {
          const auto [a, b, c, _] = toVoxel.row(axis);
          for (int i = 0; i < count; i++) {
            batch.at[axis][i] = home[axis][i] + a * guess[0][i] + b * guess[1][i] + c * guess[2][i];
          }
        }
        batch.locate(dims, count);
        for (int axis = 0; axis < 3; axis++) batch.interpolate(shifts + axis * dims.size(), found[axis]);
        for (int i = 0; i < count; i++) {
          const float x = guess[0][i] + found[0][i], y = guess[1][i] + found[1][i];
          const float z = guess[2][i] + found[2][i], square = x * x + y * y + z * z;
          stride[i] *= square > 0.8f * before[i] && stride[i] > 0.3f ? 0.5f : 1.0f;
          guess[0][i] -= stride[i] * x, guess[1][i] -= stride[i] * y, guess[2][i] -= stride[i] * z;
          before[i] = square;
        }
        // The unfinished move to the front.
        int left = 0;
        for (int i = 0; i < count; i++) {
          for (int axis = 0; axis < 3; axis++) {
            result[axis * dims.size() + voxel[i]] = guess[axis][i];
            home[axis][left] = home[axis][i], guess[axis][left] = guess[axis][i];
          }
          voxel[left] = voxel[i], stride[left] = stride[i], before[left] = before[i];
          left += before[i] > tolerance * tolerance && round < MOST_ROUNDS;
        }
        count = left;
      }
    }
  });
}

}  // namespace earbar

#pragma once

#include "batch.h"

namespace earbar {

// Images are compared voxel by voxel. Sums, forces and shifts are kept for cells of 2 x 2 x 2
// voxels, which are an eighth as many.
struct Level {
  Dims cells;
  // For each row of cells, the first that holds a voxel to compare and the one after the last.
  const int32_t* spans;

  Dims voxels() const { return {2 * cells.x, 2 * cells.y, 2 * cells.z}; }
  int begin(int j, int k) const { return spans[2 * (j + cells.y * k)]; }
  int end(int j, int k) const { return spans[2 * (j + cells.y * k) + 1]; }
};

// A voxel lies a quarter of a cell from its own cell's centre, towards this neighbour.
inline int neighbourCell(int voxel, int cells) {
  return within(voxel / 2 + (voxel % 2 ? 1 : -1), 0, cells - 1);
}

// One component of the cells' shifts, at the voxels of a row from cell `begin` to cell `end`.
inline void shiftsAlong(const float* shifts, Dims cells, int j, int k, int begin, int end,
                        float* __restrict blended, float* __restrict result) {
  const int otherJ = neighbourCell(j, cells.y), otherK = neighbourCell(k, cells.z);
  const float *own = shifts + cells.row(j / 2, k / 2), *far = shifts + cells.row(otherJ, otherK);
  const float *besideJ = shifts + cells.row(otherJ, k / 2), *besideK = shifts + cells.row(j / 2, otherK);
  const int from = std::max(0, begin - 1), to = std::min(cells.x, end + 1);
  for (int i = from; i < to; i++) blended[i] = (9 * own[i] + 3 * (besideJ[i] + besideK[i]) + far[i]) / 64;
  blended[from - 1] = blended[from];
  blended[to] = blended[to - 1];
  for (int i = begin; i < end; i++) {
    result[2 * i] = 3 * blended[i] + blended[i - 1];
    result[2 * i + 1] = 3 * blended[i] + blended[i + 1];
  }
}

// Pulls an image onto the level's voxels. `shifts` are in voxels of the level, and may be null.
inline void pullImage(Level level, const float* shifts, Affine toImage, const float* image,
                      Dims dims, float* result, const Workers& workers) {
  const Dims voxels = level.voxels();
  workers.forEach(voxels.z, 4 * voxels.x + 2, [&](int k, float* scratch) {
    float *x = scratch, *y = x + voxels.x, *z = y + voxels.x, *blended = z + voxels.x + 1;
    Batch batch;
    for (int j = 0; j < voxels.y; j++) {
      const int begin = level.begin(j / 2, k / 2), end = level.end(j / 2, k / 2);
      if (begin == end) continue;
      for (int axis = 0; shifts && axis < 3; axis++) {
        shiftsAlong(shifts + axis * level.cells.size(), level.cells, j, k, begin, end, blended,
                    scratch + axis * voxels.x);
      }
      for (int first = 2 * begin; first < 2 * end; first += BATCH) {
        const int count = std::min(BATCH, 2 * end - first);
        for (int axis = 0; axis < 3; axis++) {
          const auto [a, b, c, _] = toImage.row(axis);
          const float start = toImage.at(axis, first, j, k);
          INDEPENDENT
          for (int i = 0; i < count; i++) {
            batch.at[axis][i] = start + a * (i + x[first + i]) + b * y[first + i] + c * z[first + i];
          }
        }
        float* out = result + voxels.row(j, k) + first;
        batch.locate(dims, count);
        batch.interpolate(image, out);
        for (int i = 0; i < count; i++) out[i] = batch.inside[i] ? out[i] : MISSING;
      }
    }
  });
}

// Sums TERMS values over the voxels of each cell within the spans, into one volume for each term.
// termsOf(j, k, count, scratch) is called for a row of cells, and gives the function of
// (offset of a voxel row's span, i, terms) that fills in a voxel's terms.
template <int TERMS, typename TermsOf>
void sumOverCells(Level level, bool adding, float* result, size_t floats, const Workers& workers,
                  TermsOf termsOf) {
  const Dims cells = level.cells, voxels = level.voxels();
  const ptrdiff_t width = voxels.x;
  workers.forEach(cells.z, TERMS * width + floats, [&](int k, float* sums) {
    for (int j = 0; j < cells.y; j++) {
      const int begin = level.begin(j, k), count = level.end(j, k) - begin;
      if (count == 0) continue;
      const auto fill = termsOf(j, k, count, sums + TERMS * width);
      for (int t = 0; t < TERMS; t++) std::fill_n(sums + t * width, 2 * count, 0.0f);
      for (int row = 0; row < 4; row++) {
        const ptrdiff_t first = voxels.row(2 * j + row % 2, 2 * k + row / 2) + 2 * begin;
        INDEPENDENT
        for (int i = 0; i < 2 * count; i++) {
          float terms[TERMS];
          fill(first, i, terms);
          for (int t = 0; t < TERMS; t++) sums[t * width + i] += terms[t];
        }
      }
      for (int t = 0; t < TERMS; t++) {
        float* out = result + t * cells.size() + cells.row(j, k) + begin;
        const float* pairs = sums + t * width;
        INDEPENDENT
        for (int i = 0; i < count; i++) out[i] = (adding ? out[i] : 0.0f) + pairs[2 * i] + pairs[2 * i + 1];
      }
    }
  });
}

}  // namespace earbar

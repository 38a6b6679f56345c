#pragma once

#include "points.h"

namespace earbar {

// Beside a missing voxel the nearest one is taken, so that gaps do not grow.
inline void sampleLinear(Points points, Affine toVoxel, const float* voxels, Dims dims,
                         float outside, float* result, const Workers& workers) {
  forEachBatch(points, toVoxel, workers, [&](Batch& batch, int first, int count) {
    float* values = result + first;
    batch.locate(dims, count);
    if (!anyInside(batch, count)) return void(std::fill_n(values, count, outside));
    batch.interpolate(voxels, values);
    int32_t gaps = 0;
    for (int i = 0; i < count; i++) gaps |= values[i] != values[i];
    for (int i = 0; gaps && i < count; i++) {
      if (values[i] != values[i]) values[i] = voxels[batch.nearest(i)];
    }
    for (int i = 0; i < count; i++) values[i] = batch.inside[i] ? values[i] : outside;
  });
}

// Points beyond the grid leave their results as they are.
template <typename Voxel>
void sampleNearest(Points points, Affine toVoxel, const Voxel* voxels, Dims dims, Voxel* result,
                   const Workers& workers) {
  forEachBatch(points, toVoxel, workers, [&](Batch& batch, int first, int count) {
    batch.locate(dims, count);
    for (int i = 0; i < count; i++) {
      if (batch.inside[i]) result[first + i] = voxels[batch.nearest(i)];
    }
  });
}

// The id with the greatest linear weight among eight neighbours. A tie goes to the lowest id.
template <typename Id>
Id heaviest(const Id (&ids)[8], const Batch& batch, int i) {
  float weights[8];
  for (int corner = 0; corner < 8; corner++) {
    weights[corner] = 1;
    for (int axis = 0; axis < 3; axis++) {
      weights[corner] *= corner >> axis & 1 ? batch.fraction[axis][i] : 1 - batch.fraction[axis][i];
    }
  }
  Id best = 0;
  float most = 0;
  for (const Id id : ids) {
    float total = 0;
    for (int corner = 0; corner < 8; corner++) total += ids[corner] == id ? weights[corner] : 0.0f;
    if (total > most || (total == most && id < best)) best = id, most = total;
  }
  return best;
}

// `result` starts as zeros, and its pages stay untouched where there is no label.
template <typename Id>
void sampleLabels(Points points, Affine toVoxel, const Id* voxels, Dims dims, Id* result,
                  const Workers& workers) {
  forEachBatch(points, toVoxel, workers, [&](Batch& batch, int first, int count) {
    batch.locate(dims, count);
    const auto [dx, dy, dz] = batch.step;
    for (int i = 0; i < count; i++) {
      if (!batch.inside[i]) continue;
      const Id *near = voxels + batch.offset[i], *far = near + dz;
      const Id ids[8] = {near[0], near[dx], near[dy], near[dx + dy],
                         far[0],  far[dx],  far[dy],  far[dx + dy]};
      Id differs = 0;
      for (const Id id : ids) differs |= id ^ ids[0];
      const Id id = differs ? heaviest(ids, batch, i) : ids[0];
      if (id != 0) result[first + i] = id;
    }
  });
}

}  // namespace earbar

#pragma once

// The calls of native/sampling.ts and native/kernels.ts.

#include "arguments.h"
#include "filter.h"
#include "mode.h"
#include "sample.h"
#include "spline.h"

namespace earbar::bound {

inline Points pointsOf(Arguments& take) {
  const std::span<float> coordinates = take.array<float>();
  const size_t count = coordinates.size() / 3;
  take.require(coordinates.size() % 3 == 0 && count <= Arguments::MOST_VOXELS, "points");
  return {coordinates.data(), static_cast<int>(count)};
}

inline void modeFilter(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  const std::vector<int32_t> steps = take.indices(-Arguments::MOST_SIDE, Arguments::MOST_SIDE);
  take.require(steps.size() % 3 == 0, "triples");
  take.withType<uint8_t, uint16_t, uint32_t>([&]<typename Id>(Id) {
    const Id* ids = take.array<Id>(dims.size());
    earbar::modeFilter(ids, take.array<Id>(dims.size()), {dims.x, dims.y, dims.z},
                       {reinterpret_cast<const Index3*>(steps.data()), steps.size() / 3}, workers);
  });
}

inline void placePoints(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  const Affine affine = take.affine();
  const Points points{take.array<float>(3 * dims.size()), static_cast<int>(dims.size())};
  earbar::placePoints(points, dims, affine, workers);
}

inline void movePoints(Arguments& take, const Workers& workers) {
  const Points points = pointsOf(take);
  earbar::movePoints(points, take.affine(), workers);
}

// What every call that looks points up in a grid starts with.
struct Lookup {
  Points points;
  Affine toVoxel;
  Dims dims;

  explicit Lookup(Arguments& take) : points(pointsOf(take)), toVoxel(take.affine()), dims(take.dims()) {}
};

inline void shiftPoints(Arguments& take, const Workers& workers) {
  const Lookup at(take);
  earbar::shiftPoints(at.points, at.toVoxel, take.array<float>(3 * at.dims.size()), at.dims, workers);
}

template <auto sample>
void sampleValues(Arguments& take, const Workers& workers) {
  const Lookup at(take);
  const float* voxels = take.array<float>(at.dims.size());
  float* result = take.array<float>(at.points.count);
  sample(at.points, at.toVoxel, voxels, at.dims, take.number(), result, workers);
}

inline void sampleNearest(Arguments& take, const Workers& workers) {
  const Lookup at(take);
  take.withType<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, float, double>([&]<typename T>(T) {
    const T* voxels = take.array<T>(at.dims.size());
    earbar::sampleNearest(at.points, at.toVoxel, voxels, at.dims, take.array<T>(at.points.count), workers);
  });
}

inline void sampleLabels(Arguments& take, const Workers& workers) {
  const Lookup at(take);
  take.withType<uint8_t, uint16_t, uint32_t>([&]<typename Id>(Id) {
    const Id* ids = take.array<Id>(at.dims.size());
    earbar::sampleLabels(at.points, at.toVoxel, ids, at.dims, take.array<Id>(at.points.count), workers);
  });
}

inline void fitSpline(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  earbar::fitSpline(take.array<float>(dims.size()), dims, workers);
}

inline void filterByTaps(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  std::array<Taps, 3> taps;
  std::vector<int32_t> starts[3];
  int axis = 0;
  for (const int size : {dims.x, dims.y, dims.z}) {
    const int width = take.integer(1, size);
    starts[axis] = take.indices(0, size - width);
    take.require(starts[axis].size() <= Arguments::MOST_SIDE, "no longer than a grid's side");
    const int count = starts[axis].size();
    taps[axis] = {starts[axis].data(), take.array<float>(ptrdiff_t{count} * width), count, width};
    axis++;
  }
  float* result = take.array<float>(Dims{taps[0].count, taps[1].count, taps[2].count}.size());
  take.withType<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, float, double>([&]<typename T>(T) {
    earbar::filterByTaps(take.array<T>(dims.size()), dims, taps, result, workers);
  });
}

inline void blur(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims(1, Arguments::MOST_VOXELS / 4);
  const int volumes = take.integer(1, 16);
  const std::span<float> weights = take.array<float>();
  take.require(!weights.empty() && weights.size() <= MOST_RADIUS + 1, "half a short filter");
  const float* voxels = take.array<float>(volumes * dims.size());
  float* result = take.array<float>(volumes * dims.size());
  earbar::blur(voxels, dims, volumes, weights.data(), weights.size() - 1, result, workers);
}

}  // namespace earbar::bound

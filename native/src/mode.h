#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "parallel.h"

namespace earbar {

using Index3 = std::array<int32_t, 3>;

struct Span {
  int begin = 0, end = 0;
};

// Gives each voxel of one row the most frequent id among its neighbours.
template <typename Id>
class RowVoter {
 public:
  RowVoter(const Id* ids, Index3 dims, std::span<const Index3> steps,
           const std::vector<Span>& filled, const Control& control)
      : ids_(ids), dims_(dims), steps_(steps), filled_(filled), control_(control),
        agreeing_(dims[0]) {}

  void vote(int row, Id* result) {
    const int nx = dims_[0];
    const Id* own = ids_ + static_cast<ptrdiff_t>(row) * nx;
    const Span reach = findNeighbours(row);
    if (reach.begin >= reach.end) return;
    // Most voxels agree with half their sphere, and no count can beat that. This loop vectorises.
    std::fill(agreeing_.begin(), agreeing_.end(), 0);
    uint32_t* __restrict agreeing = agreeing_.data();
    for (const auto& [other, di] : neighbours_) {
      const int end = std::min(reach.end, nx - di);
      for (int i = std::max(reach.begin, -di); i < end; i++) agreeing[i] += own[i] == other[i + di];
    }
    for (int i = reach.begin; i < reach.end && !control_.cancelled(); i++) {
      const Id id = 2 * agreeing[i] >= neighbours_.size() ? own[i] : leader(i, own[i], agreeing[i]);
      if (id != 0) result[i] = id;
    }
  }

 private:
  // Returns the part of the row that has a label within reach.
  Span findNeighbours(int row) {
    const auto [nx, ny, nz] = dims_;
    Span reach{nx, 0};
    neighbours_.clear();
    for (const auto& [di, dj, dk] : steps_) {
      const int j = row % ny + dj, k = row / ny + dk;
      if (j < 0 || k < 0 || j >= ny || k >= nz) continue;
      const auto [begin, end] = filled_[j + ny * k];
      if (begin < end) reach = {std::min(reach.begin, begin - di), std::max(reach.end, end - di)};
      neighbours_.emplace_back(ids_ + static_cast<ptrdiff_t>(j + ny * k) * nx, di);
    }
    return {std::max(0, reach.begin), std::min(nx, reach.end)};
  }

  // A tie keeps the voxel's own id if that is among the leaders, and else goes to the lowest.
  Id leader(int i, Id own, uint32_t ownVotes) {
    tally_.clear();
    for (const auto& [other, di] : neighbours_) {
      if (i + di < 0 || i + di >= dims_[0] || other[i + di] == own) continue;
      const Id id = other[i + di];
      auto entry = std::find_if(tally_.begin(), tally_.end(), [&](auto e) { return e.first == id; });
      if (entry == tally_.end()) tally_.emplace_back(id, 1);
      else entry->second++;
    }
    Id best = own;
    uint32_t most = ownVotes;
    for (const auto& [id, votes] : tally_) {
      if (votes > most || (votes == most && best != own && id < best)) best = id, most = votes;
    }
    return best;
  }

  const Id* ids_;
  Index3 dims_;
  std::span<const Index3> steps_;
  const std::vector<Span>& filled_;
  const Control& control_;
  std::vector<uint32_t> agreeing_;
  std::vector<std::pair<const Id*, int>> neighbours_;
  std::vector<std::pair<Id, uint32_t>> tally_;
};

// `result` starts as zeros. Places beyond the grid do not vote.
template <typename Id>
void modeFilter(const Id* ids, Id* result, Index3 dims, std::span<const Index3> steps,
                const Workers& workers) {
  const Control& control = workers.control;
  const ptrdiff_t nx = dims[0];
  const int ny = dims[1];
  std::vector<Span> filled(static_cast<size_t>(ny) * dims[2]);
  for (size_t row = 0; row < filled.size(); row++) {
    const Id* own = ids + row * nx;
    Id any = 0;
    for (ptrdiff_t i = 0; i < nx; i++) any |= own[i];
    if (any == 0) continue;
    filled[row] = {0, dims[0]};
    while (own[filled[row].begin] == 0) filled[row].begin++;
    while (own[filled[row].end - 1] == 0) filled[row].end--;
  }
  workers.forEachWith(ny * dims[2], [&] {
    return [&, voter = RowVoter<Id>(ids, dims, steps, filled, control)](int row) mutable {
      voter.vote(row, result + row * nx);
      if (row % 16 == 0) control.report((row + 1.0) / filled.size());
    };
  });
}

}  // namespace earbar

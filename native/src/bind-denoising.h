#pragma once

// The call of native/denoising.ts.

#include "arguments.h"
#include "means.h"

namespace earbar::bound {

inline void nonLocalMeans(Arguments& take, const Workers& workers) {
  const Dims dims = take.dims();
  const Dims search{take.integer(0, MOST_SEARCH), take.integer(0, MOST_SEARCH), take.integer(0, MOST_SEARCH)};
  const float strength = take.number();
  const float* voxels = take.array<float>(dims.size());
  const float* sigmas = take.array<float>(dims.size());
  earbar::nonLocalMeans(voxels, sigmas, dims, search, strength, take.array<float>(dims.size()), workers);
}

}  // namespace earbar::bound

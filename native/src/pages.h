#pragma once

#include <cstdint>
#include <span>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace earbar {

// The first touch of each small page of a fresh array can cost more than the work done on it.
inline void preferLargePages([[maybe_unused]] std::span<float> values) {
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t PAGE = 2 << 20;
  const uintptr_t start = reinterpret_cast<uintptr_t>(values.data());
  const uintptr_t first = (start + PAGE - 1) / PAGE, end = (start + values.size_bytes()) / PAGE;
  if (first < end) madvise(reinterpret_cast<void*>(first * PAGE), (end - first) * PAGE, MADV_HUGEPAGE);
#endif
}

}  // namespace earbar

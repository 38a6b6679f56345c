#pragma once

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "control.h"
#include "team.h"

namespace earbar {

// Every kernel is written once, in loops that a compiler vectorises, and is inlined here twice:
// for the processor's baseline (SSE2 or NEON), and for AVX2 where the processor has it.
#if defined(__x86_64__) && defined(__GNUC__)
inline bool usesAvx2() {
  static const bool uses = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                           !std::getenv("EARBAR_PORTABLE");
  return uses;
}

template <typename Loop>
__attribute__((target("avx2,fma"), flatten)) void runWithAvx2(Loop& loop) {
  loop();
}

template <typename Loop>
void runVectorised(Loop& loop) {
  usesAvx2() ? runWithAvx2(loop) : loop();
}
#else
inline bool usesAvx2() { return false; }

template <typename Loop>
void runVectorised(Loop& loop) {
  loop();
}
#endif

// Promises that no pass of the next loop reads what another writes.
#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define INDEPENDENT _Pragma("GCC ivdep")
#else
#define INDEPENDENT __pragma(loop(ivdep))
#endif

// The items that one thread starts on. It works from the front, and idle threads from the back.
class alignas(64) Share {
 public:
  void set(uint64_t first, uint64_t end) { left_ = first << 32 | end; }

  // An item, or -1 when none is left.
  int take(bool fromFront) {
    for (uint64_t left = left_;;) {
      const int first = left >> 32, end = static_cast<uint32_t>(left);
      if (first >= end) return -1;
      if (left_.compare_exchange_weak(left, fromFront ? left + (uint64_t{1} << 32) : left - 1)) {
        return fromFront ? first : end - 1;
      }
    }
  }

 private:
  std::atomic<uint64_t> left_{0};
};

struct Workers {
  Team& team;
  int threads;
  Control control;

  // Calls work(item) for each item from 0 to count - 1, in no set order, until cancelled.
  // makeWork runs once on each thread, so that each has scratch space of its own.
  // A thread gets the same run of neighbouring items in every call, so that slices stay in its
  // cache: between cores that share none, moving them costs as much as the work.
  template <typename MakeWork>
  void forEachWith(int count, MakeWork makeWork) const {
    if (count <= 0) return;
    const int seats = count > 1 && threads > 1 ? threads : 1;
    std::vector<Share> shares(seats);
    for (int64_t n = 0; n < seats; n++) shares[n].set(count * n / seats, count * (n + 1) / seats);
    team.run(seats, [&](int seat) {
      auto loop = [&] {
        auto work = makeWork();
        for (int n = 0; n < seats && !control.cancelled();) {
          const int item = shares[(seat + n) % seats].take(n == 0);
          if (item < 0) n++;
          else work(item);
        }
      };
      runVectorised(loop);
    });
  }

  template <typename Work>
  void forEach(int count, Work work) const {
    forEachWith(count, [&] { return work; });
  }

  // Calls work(item, scratch), with that many floats for each thread.
  template <typename Work>
  void forEach(int count, size_t floats, Work work) const {
    forEachWith(count, [&] {
      return [&, scratch = std::vector<float>(floats)](int item) mutable {
        work(item, scratch.data());
      };
    });
  }
};

}  // namespace earbar

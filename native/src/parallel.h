#pragma once

#include <atomic>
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

struct Workers {
  Team& team;
  int threads;
  Control control;

  // Calls work(item) for each item from 0 to count - 1, in no set order, until cancelled.
  // makeWork runs once on each thread, so that each has scratch space of its own.
  template <typename MakeWork>
  void forEachWith(int count, MakeWork makeWork) const {
    std::atomic<int> next{0};
    auto loop = [&] {
      auto work = makeWork();
      for (int item = next++; item < count && !control.cancelled(); item = next++) work(item);
    };
    team.run(count > 1 ? threads : 1, [&] { runVectorised(loop); });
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

#pragma once

#include <atomic>
#include <thread>
#include <vector>

#include "control.h"

namespace earbar {

// Calls work(item) for each item from 0 to count - 1, in no set order, until cancelled.
// makeWork runs once on each thread, so that each has scratch space of its own.
template <typename MakeWork>
void forEachInParallel(int count, int threads, const Control& control, MakeWork makeWork) {
  std::atomic<int> next{0};
  auto loop = [&] {
    auto work = makeWork();
    for (int item = next++; item < count && !control.cancelled(); item = next++) {
      work(item);
      if (item % 16 == 0) control.report(static_cast<double>(item + 1) / count);
    }
  };
  std::vector<std::thread> others;
  for (int n = 1; n < threads && n < count; n++) others.emplace_back(loop);
  loop();
  for (auto& thread : others) thread.join();
}

}  // namespace earbar

#pragma once

#include <atomic>
#include <cstdint>

namespace earbar {

// Two integers in memory that JavaScript shares between threads; see native/control.ts.
class Control {
 public:
  explicit Control(int32_t* slots) : slots_(reinterpret_cast<std::atomic<int32_t>*>(slots)) {}

  bool cancelled() const { return slots_[0].load(std::memory_order_relaxed) != 0; }

  void report(double fraction) const {
    slots_[1].store(static_cast<int32_t>(fraction * 1e6), std::memory_order_relaxed);
  }

 private:
  static_assert(std::atomic<int32_t>::is_always_lock_free);
  std::atomic<int32_t>* slots_;
};

}  // namespace earbar

#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace earbar {

// Threads that outlive a call. A registration makes thousands of calls of under a millisecond,
// and starting threads for each would cost as much as the work.
class Team {
 public:
  ~Team() { dismiss(); }

  // Runs job(seat) on this many threads, and passes on what any of them throws. The caller has
  // seat 0, and every other thread keeps its seat from call to call.
  void run(int threads, const std::function<void(int)>& job) {
    if (threads <= 1) return job(0);
    if (members_.size() + 1 != static_cast<size_t>(threads)) recruit(threads - 1);
    job_ = &job;
    inside_ = OPEN;
    round_++;
    round_.notify_all();
    attempt(0);
    // A member that has not woken yet finds the round closed, so a busy machine delays nobody.
    for (uint32_t left = inside_ &= ~OPEN; left != 0; left = inside_) await(inside_, left);
    if (std::exception_ptr failure = failure_) {
      failure_ = nullptr;
      std::rethrow_exception(failure);
    }
  }

 private:
  static constexpr uint32_t OPEN = 1u << 31;
  static constexpr int YIELDS_BEFORE_SLEEP = 1000;

  static void await(const std::atomic<uint32_t>& value, uint32_t old) {
    for (int n = 0; n < YIELDS_BEFORE_SLEEP && value == old; n++) std::this_thread::yield();
    value.wait(old);
  }

  void attempt(int seat) {
    try {
      (*job_)(seat);
    } catch (...) {
      const std::lock_guard lock(failing_);
      failure_ = std::current_exception();
    }
  }

  void serve(int seat, uint32_t seen) {
    for (;;) {
      await(round_, seen);
      seen = round_;
      if (leaving_) return;
      uint32_t state = inside_;
      while ((state & OPEN) && !inside_.compare_exchange_weak(state, state + 1)) {}
      if (!(state & OPEN)) continue;
      attempt(seat);
      if (--inside_ == 0) inside_.notify_all();
    }
  }

  void recruit(int count) {
    dismiss();
    for (int n = 0; n < count; n++) members_.emplace_back(&Team::serve, this, n + 1, round_.load());
  }

  void dismiss() {
    leaving_ = true;
    round_++;
    round_.notify_all();
    for (auto& member : members_) member.join();
    members_.clear();
    leaving_ = false;
  }

  std::vector<std::thread> members_;
  const std::function<void(int)>* job_ = nullptr;
  std::atomic<uint32_t> round_{0};
  // OPEN, and how many members are at work.
  std::atomic<uint32_t> inside_{0};
  std::atomic<bool> leaving_{false};
  std::mutex failing_;
  std::exception_ptr failure_;
};

}  // namespace earbar

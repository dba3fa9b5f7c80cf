// Jobs on several cores. No result may depend on which thread did the work.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace palletizer {

// Call `job` once with each index up to `count`.
template <class Job>
void in_parallel(size_t count, int threads, Job job) {
  std::atomic<size_t> next{0};
  const auto drain = [&] {
    for (size_t index = next++; index < count; index = next++) {
      job(index);
    }
  };
  std::vector<std::future<void>> others;
  for (size_t thread = 1; thread < std::min<size_t>(threads, count); ++thread) {
    others.push_back(std::async(std::launch::async, drain));
  }
  drain();
  for (std::future<void>& other : others) {
    other.get();
  }
}

}  // namespace palletizer

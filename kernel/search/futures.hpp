// Plays futures out. Many begin with the same boxes, so the moves found for one serve the others.
#pragma once

#include <mutex>
#include <unordered_map>

#include "packing.hpp"
#include "parallel.hpp"

namespace palletizer {

// A pallet that futures start from.
class Outset {
 public:
  explicit Outset(const Packing& start) : start_(start) {}

  // Its worth after `steps` greedy moves on a future. The work is that of finding every move
  // anew, so that it does not depend on which future came first.
  std::pair<double, int64_t> play(const vector<Item>& items, const vector<int>& future, int steps) {
    Packing& packing = start_.draft();
    for (const int index : future) {
      packing.queue.push_back(items.at(index));
    }
    uint64_t path = 0;  // stands for all the boxes that have been in sight
    for (int step = 0; step < steps; ++step) {
      for (int slot = 0; slot < packing.in_sight(); ++slot) {
        path = mixed(path + packing.queue[slot].kind + 1);
      }
      const std::optional<Move> move = fittest(packing, path);
      if (!move) {
        return {packing.worth(), packing.work};
      }
      packing.apply(*move);
    }
    const double value = packing.value();
    return {value, packing.work};
  }

 private:
  static constexpr size_t kMostRemembered = 20'000;

  struct Step {
    std::optional<Move> move;
    int64_t work;
  };

  static uint64_t mixed(uint64_t x) {
    x *= kHashFactor;
    return (x ^ x >> 32) * kHashFactor;
  }

  std::optional<Move> fittest(Packing& packing, uint64_t path) {
    if (const std::optional<Step> known = recall(path)) {
      packing.work += known->work;
      return known->move;
    }
    const int64_t before = packing.work;
    const vector<Move> found = packing.best_moves(1);
    const Step step{found.empty() ? std::nullopt : std::optional(found[0]), packing.work - before};
    remember(path, step);
    return step.move;
  }

  std::optional<Step> recall(uint64_t path) {
    const std::lock_guard lock(mutex_);
    const auto known = steps_.find(path);
    return known == steps_.end() ? std::nullopt : std::optional(known->second);
  }

  void remember(uint64_t path, const Step& step) {
    const std::lock_guard lock(mutex_);
    if (steps_.size() < kMostRemembered) {
      steps_.emplace(path, step);
    }
  }

  const Packing start_;
  std::mutex mutex_;
  std::unordered_map<uint64_t, Step> steps_;
};

// What each outset is worth on each future, and the work that it took.
inline std::pair<vector<double>, int64_t> play_futures(const vector<Outset*>& outsets,
                                                       const vector<Item>& items,
                                                       const vector<vector<int>>& futures,
                                                       int steps, int threads) {
  vector<double> values(outsets.size() * futures.size());
  std::atomic<int64_t> total_work{0};
  in_parallel(values.size(), threads, [&](size_t index) {
    // Threads work on different outsets, so that they do not find the same move at once.
    const size_t outset = index % outsets.size();
    const size_t future = index / outsets.size();
    const auto [value, work] = outsets[outset]->play(items, futures[future], steps);
    values[outset * futures.size() + future] = value;
    total_work += work;
  });
  return {values, total_work};
}

}  // namespace palletizer

// Plays futures out. Many begin with the same boxes, so the moves found for one serve the others.
#pragma once

#include <mutex>
#include <optional>
#include <unordered_map>

#include "batches.hpp"

namespace palletizer {

// A pallet that futures start from.
class Outset {
 public:
  explicit Outset(const Packing& start) : start_(start) {}

  // Its worth after `steps` greedy moves on a future. The work is that of finding every move
  // anew, so that it does not depend on which future came first.
  std::pair<double, int64_t> play(const vector<Item>& items, const vector<int>& future, int steps) {
    Packing& p = *draft(start_);
    for (int index : future) p.queue.push_back(items.at(index));
    for (uint64_t path = 0; steps > 0; --steps) {
      for (int i = 0; i < min<int>(p.window, p.queue.size()); ++i)
        path = mixed(path + p.queue[i].kind + 1);
      const std::optional<Move> move = fittest(p, path);
      if (!move) return {p.layout.volume, p.work};
      p.apply(*move);
    }
    const double value = p.value();
    return {value, p.work};
  }

 private:
  static constexpr size_t kRemembered = 20'000;
  struct Step { std::optional<Move> move; int64_t work; };

  static uint64_t mixed(uint64_t x) {
    x *= 0x9E3779B97F4A7C15ull;
    return (x ^ x >> 32) * 0x9E3779B97F4A7C15ull;
  }

  // `path` stands for all the boxes that have been in sight.
  std::optional<Move> fittest(Packing& p, uint64_t path) {
    std::unique_lock lock(mutex_);
    if (const auto known = steps_.find(path); known != steps_.end()) {
      p.work += known->second.work;
      return known->second.move;
    }
    lock.unlock();
    const int64_t before = p.work;
    const vector<Move> found = p.best_moves(1);
    const Step step{found.empty() ? std::nullopt : std::optional(found[0]), p.work - before};
    lock.lock();
    if (steps_.size() < kRemembered) steps_.emplace(path, step);
    return step.move;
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
  std::atomic<int64_t> total{0};
  in_parallel(values.size(), threads, [&](size_t i) {
    // Threads work on different outsets, so that they do not find the same move at once.
    const size_t outset = i % outsets.size(), future = i / outsets.size();
    const auto [value, work] = outsets[outset]->play(items, futures[future], steps);
    values[outset * futures.size() + future] = value, total += work;
  });
  return {values, total};
}

}  // namespace palletizer

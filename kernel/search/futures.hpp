// Plays futures out. Many begin with the same boxes, so the moves found for one serve the others.
#pragma once

#include <mutex>
#include <unordered_map>

#include "parallel.hpp"
#include "places.hpp"

namespace palletizer {

// How a future is played and judged.
struct Manner {
  bool last = false;    // the future ends the order, and a lower stack is worth more
  vector<Move> places;  // of a plan, which a box takes if it can
};

// A pallet that futures start from.
class Outset {
 public:
  Outset(const Packing& start, Manner manner) : start_(start), manner_(std::move(manner)) {
    start_.trails = nullptr;
    start_.layout.begin_guessing();
    for (const Move& move : start.layout.boxes()) {
      strike_off(manner_.places, move);
    }
  }

  // Its worth after `steps` greedy moves on a future. The work is that of finding every move
  // anew, so that it does not depend on which future came first.
  std::pair<double, int64_t> play(const vector<Item>& items, const vector<int>& future, int steps) {
    Packing& packing = start_.draft();
    for (const int index : future) {
      packing.queue.push_back(items.at(index));
    }
    vector<Move> places = manner_.places;
    uint64_t path = 0;  // stands for all the boxes that have been in sight
    for (int step = 0; step < steps && !packing.queue.empty(); ++step) {
      for (int slot = 0; slot < packing.in_sight(); ++slot) {
        path = mixed(path + packing.queue[slot].kind + 1);
      }
      if (const std::optional<Move> move = fittest(packing, places, path)) {
        strike_off(places, *move);
        packing.apply(*move);
      } else if (!manner_.last) {
        return {packing.worth(), packing.work};
      } else {
        break;
      }
    }
    const double value = manner_.last ? lowness(packing) : packing.value();
    return {value, packing.work};
  }

 private:
  static constexpr size_t kMostRemembered = 20'000;
  static constexpr double kPeak = 0.7;   // the share of the peak in `lowness`
  static constexpr double kLeftOff = 3;  // what a box that is left off costs, in its own volumes

  struct Step {
    std::optional<Move> move;
    int ceiling;
    int64_t work;
  };

  // Less the room that the stack takes. Its mean height counts too, since its peak is down to luck.
  static double lowness(const Packing& packing) {
    double room = kPeak * packing.surface.deck.area() * packing.layout.extent()[2];
    for (const Patch& face : packing.surface.faces) {
      room += (1 - kPeak) * face.area.area() * face.z;
    }
    for (const Item& item : packing.queue) {
      room += kLeftOff * item.volume();
    }
    return -room;
  }

  std::optional<Move> fittest(Packing& packing, const vector<Move>& places, uint64_t path) {
    if (const std::optional<Step> known = recall(path)) {
      packing.work += known->work;
      packing.ceiling = known->ceiling;
      return known->move;
    }
    const int64_t before = packing.work;
    vector<Move> found = planned_moves(packing, places, 1);
    if (found.empty()) {
      found = packing.best_moves_by_degrees(1);
    }
    const std::optional<Move> move = found.empty() ? std::nullopt : std::optional(found[0]);
    remember(path, {move, packing.ceiling, packing.work - before});
    return move;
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

  Packing start_;
  Manner manner_;
  std::mutex mutex_;
  std::unordered_map<uint64_t, Step> steps_;
};

// What each outset is worth on each future after its own number of steps, and the work it took.
inline std::pair<vector<double>, int64_t> play_futures(const vector<Outset*>& outsets,
                                                       const vector<Item>& items,
                                                       const vector<vector<int>>& futures,
                                                       const vector<int>& steps, int threads) {
  vector<double> values(outsets.size() * futures.size());
  std::atomic<int64_t> total_work{0};
  in_parallel(values.size(), threads, [&](size_t index) {
    // Threads work on different outsets, so that they do not find the same move at once.
    const size_t outset = index % outsets.size();
    const size_t future = index / outsets.size();
    const auto [value, work] = outsets[outset]->play(items, futures[future], steps.at(outset));
    values[outset * futures.size() + future] = value;
    total_work += work;
  });
  return {values, total_work};
}

}  // namespace palletizer

// Many layouts at a time, on several cores. No result depends on which thread did the work.
#pragma once

#include <atomic>
#include <future>

#include "packing.hpp"
#include "paper.hpp"

namespace palletizer {

template <class Job>
void in_parallel(size_t count, int threads, Job job) {
  std::atomic<size_t> next{0};
  const auto drain = [&] {
    for (size_t i; (i = next++) < count;) job(i);
  };
  vector<std::future<void>> others;
  for (size_t t = 1; t < min<size_t>(threads, count); ++t)
    others.push_back(std::async(std::launch::async, drain));
  drain();
  for (auto& other : others) other.get();
}

using Batch = vector<std::shared_ptr<Packing>>;

inline int64_t copying_work(const Packing& p) {
  return 10 + (p.layout.boxes.size() + p.queue.size()) / 8;
}

inline std::shared_ptr<Packing> fork(const Packing& start) {
  auto copy = std::make_shared<Packing>(start);
  copy->work = copying_work(start);
  return copy;
}

// A copy that lasts until this thread's next, and so can reuse its memory.
inline Packing* draft(const Packing& start) {
  thread_local std::optional<Packing> copy;
  copy = start;
  copy->work = copying_work(start);
  return &*copy;
}

// Play on from a copy of each start.
inline Batch play(const Batch& starts, int steps, float heat, uint32_t seed, bool recorded,
                  int threads) {
  Batch ends(starts.size());
  in_parallel(starts.size(), threads, [&](size_t i) {
    ends[i] = fork(*starts[i]);
    ends[i]->recorded = recorded;
    ends[i]->play(steps, heat, seed + i);
  });
  return ends;
}

// Add the fittest moves, each chosen from one window of the queue, while it is longer than that.
// Returns them with their grip offsets.
inline auto rush(Packing& pallet, vector<Item> queue, vector<Item> past, int buffer, size_t window,
                 int breadth) {
  vector<std::pair<Move, std::array<int, 2>>> made;
  while (queue.size() > window) {
    Packing* now = draft(pallet);
    now->expect({queue.begin(), queue.begin() + window},
                {past.end() - min<size_t>(kMemory, past.size()), past.end()}, buffer, window,
                breadth, false);
    const vector<Move> found = now->best_moves(1);
    if (found.empty()) break;
    auto& [move, offset] = made.emplace_back(found[0], std::array{0, 0});
    pallet.layout.grip(move, offset);
    pallet.add(move, past.emplace_back(queue[move.slot]));
    queue.erase(queue.begin() + move.slot);
  }
  return made;
}

using Branches = vector<std::pair<Move, double>>;

// Each start's fittest moves, and what it is worth after each. The work is added to the start's.
inline vector<Branches> branch(const Batch& starts, int count, int threads) {
  vector<Branches> found(starts.size());
  in_parallel(starts.size(), threads, [&](size_t i) {
    for (const Move& m : starts[i]->best_moves(count)) {
      Packing* next = draft(*starts[i]);
      next->apply(m);
      found[i].emplace_back(m, next->value());
      starts[i]->work += next->work;
    }
  });
  return found;
}

using Steps = vector<std::array<int, 2>>;  // an item's index, and its orientation or -1 for any
using Laid = std::tuple<double, Size, int>;  // volume, extent, boxes left over

// Lay out one sequence by the paper's strategy. A box with no point is passed over.
inline vector<Move> lay_out(PaperPoints& points, const vector<Item>& items, const Steps& steps) {
  vector<Move> moves;
  for (const auto& [index, turn] : steps)
    if (auto m = points.choose(items.at(index), turn)) {
      m->slot = index;
      points.add(*m, items[index]);
      moves.push_back(*m);
    }
  return moves;
}

inline vector<Laid> try_sequences(const PaperPoints& start, const vector<Item>& items,
                                  const vector<Steps>& sequences, int threads) {
  vector<Laid> results(sequences.size());
  in_parallel(sequences.size(), threads, [&](size_t i) {
    PaperPoints points = start;
    const int left = sequences[i].size() - lay_out(points, items, sequences[i]).size();
    results[i] = {points.layout.volume, points.layout.extent, left};
  });
  return results;
}

}  // namespace palletizer

// Going on from many pallets at a time.
#pragma once

#include <chrono>
#include <random>

#include "packing.hpp"
#include "parallel.hpp"

namespace palletizer {

using Batch = vector<std::shared_ptr<Packing>>;

// Make the fittest moves until no box has a place, or `seconds` have passed. One is always tried.
template <class Ant>
std::shared_ptr<Ant> play_greedily(const Ant& start, double seconds) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point began = Clock::now();
  const std::shared_ptr<Ant> packing = start.fork();
  do {
    const vector<Move> moves = packing->best_moves(1);
    if (moves.empty()) {
      break;
    }
    packing->apply(moves[0]);
  } while (std::chrono::duration<double>(Clock::now() - began).count() < seconds);
  return packing;
}

// The next box goes to another pallet.
inline void pass_over(Packing& packing) {
  packing.past.push_back(packing.queue.front());
  packing.queue.erase(packing.queue.begin());
}

// Make the fittest moves to the end of the queue, and pass over each box that has no place.
inline std::shared_ptr<Packing> play_patiently(const Packing& start) {
  const std::shared_ptr<Packing> packing = start.fork();
  while (!packing->queue.empty()) {
    const vector<Move> moves = packing->best_moves(1);
    if (moves.empty()) {
      pass_over(*packing);
    } else {
      packing->apply(moves[0]);
    }
  }
  return packing;
}

// The index of one of the moves, each with a chance in proportion to the exponential of its score.
inline int roulette(const vector<Move>& moves, std::minstd_rand& random) {
  std::array<float, kChoices> wheel;
  float sum = 0;
  for (size_t index = 0; index < moves.size(); ++index) {
    sum += std::exp(moves[index].score - moves[0].score);
    wheel[index] = sum;
  }
  const float ball = sum * random() / random.max();
  size_t pick = 0;
  while (pick + 1 < moves.size() && wheel[pick] < ball) {
    ++pick;
  }
  return pick;
}

// For tuning: make up to `steps` moves by roulette, and record each. If `patient`, a box with no
// place goes to another pallet, and this one goes on.
inline void explore_one(Packing& packing, int steps, uint32_t seed, bool patient) {
  std::minstd_rand random(seed * kHashFactor >> 33);
  packing.recording = true;
  while (int(packing.records.size()) < steps && !packing.queue.empty()) {
    const vector<Move> moves = packing.best_moves(kChoices);
    if (!moves.empty()) {
      const int pick = roulette(moves, random);
      packing.records.push_back(scorer().record(packing, moves, pick));
      packing.apply(moves[pick]);
    } else if (patient) {
      pass_over(packing);
    } else {
      return;
    }
  }
}

inline Batch explore(const Batch& starts, int steps, uint32_t seed, int threads, bool patient) {
  Batch ends(starts.size());
  in_parallel(starts.size(), threads, [&](size_t index) {
    ends[index] = starts[index]->fork();
    explore_one(*ends[index], steps, seed + index, patient);
  });
  return ends;
}

using Branches = vector<std::pair<Move, double>>;

// Each start's fittest moves, and what it is worth after each. The work is added to the start's.
template <class Ant>
vector<Branches> branch(const vector<std::shared_ptr<Ant>>& starts, int count, int threads) {
  vector<Branches> found(starts.size());
  in_parallel(starts.size(), threads, [&](size_t index) {
    Ant& start = *starts[index];
    for (const Move& move : start.best_moves(count)) {
      Ant& next = start.draft();
      next.apply(move);
      found[index].emplace_back(move, next.value());
      start.work += next.work;
    }
  });
  return found;
}

}  // namespace palletizer

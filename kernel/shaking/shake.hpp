// What becomes of a stack when its pallet is pushed, over many draws of its errors.
#pragma once

#include "../scoring/scorer.hpp"
#include "../search/parallel.hpp"
#include "versions.hpp"

namespace palletizer {

constexpr double kLightest = 0.05;  // kg, for a box of unknown weight
constexpr int kDrawsAtATime = 4;    // in all four ways, they fill the widest vector

// The worst upset of each draw, when it is pushed each way. The arguments are those of `Versions`.
inline vector<Upset> shake(const Problem& problem, const vector<Move>& boxes,
                           const vector<Item>& items, const vector<Item>& seen, uint64_t seed,
                           int draws, int threads) {
  if (draws <= 0 || draws % kDrawsAtATime) {
    throw std::invalid_argument("the number of draws must be a multiple of four");
  }
  Ride ride{boxes, {}, problem.deck, problem.tilt};
  for (const Item& item : items) {
    ride.weights.push_back(max(item.weight, kLightest));
  }
  const Versions versions(problem, boxes, items, seen);
  vector<Upset> worst(draws);
  in_parallel(draws / kDrawsAtATime, threads, [&](size_t batch) {
    vector<Version> pushed;
    for (int draw = 0; draw < kDrawsAtATime; ++draw) {
      const vector<Carton> cartons = versions.draw(mixed(seed) + batch * kDrawsAtATime + draw);
      for (int way = 0; way < kWays; ++way) {
        pushed.push_back({cartons, way});
      }
    }
    const vector<Upset> upsets = scorer().take(ride, pushed);
    for (size_t index = 0; index < upsets.size(); ++index) {
      Upset& upset = worst[batch * kDrawsAtATime + index / kWays];
      upset = upsets[index].shift > upset.shift ? upsets[index] : upset;
    }
  });
  return worst;
}

}  // namespace palletizer

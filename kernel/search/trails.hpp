// The colony's pheromones, as an ant meets them.
#pragma once

#include <unordered_map>

#include "../model/item.hpp"

namespace palletizer {

constexpr int kBands = 6;  // of height

// What is laid on one kind of box. Pheromones are logarithms, since they multiply a roulette's
// share and a fitness is the logarithm of one.
struct Trail {
  std::array<float, kBands> bands{};  // for going next, at each height
  std::array<float, kTurns> turns{};  // for each orientation
  float worth = 1;                    // of its volume, against that of other kinds
};

class Trails {
 public:
  // The bands divide `height`.
  Trails(std::unordered_map<int, Trail> by_kind, int height)
      : bands_a_mm(float(kBands) / max(1, height)), by_kind_(std::move(by_kind)) {}

  const float bands_a_mm;

  const Trail& of(int kind) const {
    static const Trail kUntrodden;
    const auto found = by_kind_.find(kind);
    return found == by_kind_.end() ? kUntrodden : found->second;
  }

 private:
  std::unordered_map<int, Trail> by_kind_;
};

}  // namespace palletizer

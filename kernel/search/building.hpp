// Building a stack that was found without thought for the order of its boxes.
#pragma once

#include "packing.hpp"

namespace palletizer {

inline std::optional<int> slot_of_kind(const Packing& packing, int kind) {
  for (int slot = 0; slot < packing.choices(); ++slot) {
    if (packing.queue[slot].kind == kind) {
      return slot;
    }
  }
  return std::nullopt;
}

// Make the moves in their order, each with a waiting box of its kind. One that a rule refuses, as
// when its counterweight is yet to come, waits, and so does all that is over it. Some may be left.
inline void build(Packing& packing, vector<Move> moves) {
  const auto is_over = [](const Move& upper, const Move& lower) {
    return upper.z > lower.z && upper.base().overlaps(lower.base());
  };
  for (auto next = moves.begin(); next != moves.end();) {
    const auto is_under_it = [&](const Move& other) { return is_over(*next, other); };
    const bool is_free = std::none_of(moves.begin(), next, is_under_it);
    const std::optional<int> slot = is_free ? slot_of_kind(packing, next->kind) : std::nullopt;
    if (slot && packing.check(*next, packing.queue[*slot]) == Refusal::none) {
      next->slot = *slot;
      packing.apply(*next);
      moves.erase(next);
      next = moves.begin();
    } else {
      ++next;
    }
  }
}

}  // namespace palletizer

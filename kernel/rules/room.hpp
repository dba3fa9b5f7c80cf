// A box goes straight down, within the pallet, and keeps the gap to its neighbours.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct Room {
  static constexpr auto kName = "height";
  static constexpr auto kWords = "no free space holds it under the limit of {pallet.height} mm";

  explicit Room(const Settings&) {}

  bool allows(Attempt& attempt) const {
    const Move& move = attempt.move;
    const Stack& stack = attempt.stack();
    const auto [length, width, height] = attempt.problem().size;
    if (!Rect{0, 0, length, width}.holds(move.base()) || move.top() > height) {
      return false;
    }
    if (stack.resting_height(move.base().grown(attempt.problem().gap)) > move.z) {
      return false;
    }
    return move.z == 0 || stack.resting_height(move.base()) == move.z;
  }
};

}  // namespace palletizer

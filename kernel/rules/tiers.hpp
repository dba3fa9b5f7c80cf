// Boxes lie on each other in an order: the strong under the weak, the late stop under the early.
#pragma once

#include "rule.hpp"

namespace palletizer {

// No box is over one of a lower tier, with less than `reach` mm between them.
inline bool keeps_order(const Attempt& attempt, Tier tier, int reach) {
  const int own = attempt.item.tiers[tier];
  if (own == kNoTier) {
    return true;
  }
  const Stack& stack = attempt.stack();
  for (size_t index = 0; index < stack.boxes().size(); ++index) {
    const Move& box = stack.boxes()[index];
    if (outranks(own, stack.bearer(index).tiers[tier]) && attempt.move.z - box.top() <= reach &&
        box.base().overlaps(attempt.move.base())) {
      return false;
    }
  }
  return true;
}

struct StackClass {
  static constexpr auto kName = "stack_class";
  static constexpr auto kWords = "wherever it is carried, it would rest on a box of a lower class";

  explicit StackClass(const Settings&) {}

  bool allows(Attempt& attempt) const {
    return keeps_order(attempt, kStackClass, attempt.problem().tolerance);
  }
};

struct Stop {
  static constexpr auto kName = "stop";
  static constexpr auto kWords =
      "wherever it is carried, it would lie over a box of an earlier stop";

  explicit Stop(const Settings&) {}

  bool allows(Attempt& attempt) const { return keeps_order(attempt, kStop, kFar); }
};

}  // namespace palletizer

// The boxes on a pallet weigh no more than it may carry.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MaxWeight {
  static constexpr auto kName = "max_weight";
  static constexpr auto kWords = "it would take the load over {max_weight:g} kg";

  explicit MaxWeight(const Settings& settings) : limit(settings["max_weight"]) {}

  bool allows(Attempt& attempt) const { return can_carry(attempt.stack(), attempt.item); }

  bool can_carry(const Stack& stack, const Item& item) const {
    return stack.weight() + item.weight <= limit + 1e-7;
  }

  double limit;  // kg
};

}  // namespace palletizer

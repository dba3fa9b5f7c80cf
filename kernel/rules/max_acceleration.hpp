// The stack stands while the pallet is moved.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MaxAcceleration {
  static constexpr auto kName = "max_acceleration";
  static constexpr auto kWords =
      "at each place that it has, the stack would not stand {max_acceleration:g} m/s² sideways";

  explicit MaxAcceleration(const Settings&) {}

  bool allows(Attempt& attempt) const { return attempt.collapse() != Collapse::topples_when_moved; }
};

}  // namespace palletizer

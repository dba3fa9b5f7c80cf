// No box carries more than it can.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MaxLoad {
  static constexpr auto kName = "max_load";
  static constexpr auto kWords = "at each place that it has, a box below would be crushed";

  explicit MaxLoad(const Settings&) {}

  bool allows(Attempt& attempt) const { return attempt.collapse() != Collapse::crushes; }
};

}  // namespace palletizer

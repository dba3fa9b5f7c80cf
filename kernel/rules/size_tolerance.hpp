// The stack stands although its boxes are not quite as tall as they were given.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct SizeTolerance {
  static constexpr auto kName = "size_tolerance";
  static constexpr auto kWords =
      "at each place that it has, the stack could rock over if heights are {size_tolerance} mm off";

  explicit SizeTolerance(const Settings&) {}

  bool allows(Attempt& attempt) const { return attempt.collapse() != Collapse::rocks_over; }
};

}  // namespace palletizer

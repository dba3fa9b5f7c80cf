// The arm reaches the place.
#pragma once

#include "../model/tool.hpp"
#include "rule.hpp"

namespace palletizer {

struct Reach {
  static constexpr auto kName = "reach";
  static constexpr auto kWords = "its places are beyond the arm's {reach} mm";

  explicit Reach(const Settings& settings) : tool(settings) {}

  bool allows(Attempt& attempt) const {
    return tool.find_grip(attempt.move, [](const Grip&) { return true; }).has_value();
  }

  Tool tool;
};

}  // namespace palletizer

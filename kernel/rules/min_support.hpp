// Enough of a box's base is carried.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MinSupport {
  static constexpr auto kName = "min_support";
  static constexpr auto kWords = "no place with room for it carries {min_support:.0%} of its base";

  explicit MinSupport(const Settings& settings) : share(settings["min_support"]) {}

  bool allows(Attempt& attempt) const {
    double carried = 0;
    for (const Support& support : attempt.supports()) {
      carried += support.area.area();
    }
    return carried >= (share - 1e-9) * attempt.move.base().area();
  }

  double share;
};

}  // namespace palletizer

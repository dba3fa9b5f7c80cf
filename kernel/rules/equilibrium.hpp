// The stack stands.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct Equilibrium {
  static constexpr auto kName = "equilibrium";
  static constexpr auto kWords = "at each place that it has, the stack would topple";

  explicit Equilibrium(const Settings&) {}

  bool allows(Attempt& attempt) const { return attempt.collapse() != Collapse::topples; }
};

}  // namespace palletizer

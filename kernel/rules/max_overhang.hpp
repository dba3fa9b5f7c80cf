// A box does not stick out far past what carries it.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MaxOverhang {
  static constexpr auto kName = "max_overhang";
  static constexpr auto kWords =
      "wherever it is carried, it would stick out by more than {max_overhang:.0%} of an edge";

  explicit MaxOverhang(const Settings& settings) : share(settings["max_overhang"]) {}

  bool allows(Attempt& attempt) const {
    Rect hull = kNowhere;
    for (const Support& support : attempt.supports()) {
      hull = hull.join(support.area);
    }
    const Rect base = attempt.move.base();
    const double most = share + 1e-9;
    return max(hull.x0 - base.x0, base.x1 - hull.x1) <= most * base.length() &&
           max(hull.y0 - base.y0, base.y1 - hull.y1) <= most * base.width();
  }

  double share;  // of an edge
};

}  // namespace palletizer

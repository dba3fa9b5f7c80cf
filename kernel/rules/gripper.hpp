// The gripper comes down without hitting a taller box.
#pragma once

#include "../model/tool.hpp"
#include "rule.hpp"

namespace palletizer {

struct Gripper {
  static constexpr auto kName = "gripper";
  static constexpr auto kWords = "at each place that it has, the gripper would hit a box";

  explicit Gripper(const Settings& settings) : tool(settings) {}

  bool allows(Attempt& attempt) const {
    return clear_grip(attempt.stack(), attempt.move).has_value();
  }

  std::optional<Grip> clear_grip(const Stack& stack, const Move& move) const {
    return tool.find_grip(
        move, [&](const Grip& grip) { return !tool.has_size() || !hits(stack, move, grip); });
  }

  Tool tool;

 private:
  static bool hits(const Stack& stack, const Move& move, const Grip& grip) {
    return std::any_of(stack.boxes().begin(), stack.boxes().end(), [&](const Move& box) {
      const Rect base = box.base();
      return box.top() > move.top() &&
             grip.outline.overlaps({2 * base.x0, 2 * base.y0, 2 * base.x1, 2 * base.y1});
    });
  }
};

}  // namespace palletizer

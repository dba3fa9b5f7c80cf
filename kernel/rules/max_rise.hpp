// No box stands far above the stack round it, where it would be in the arm's way.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct MaxRise {
  static constexpr auto kName = "max_rise";
  static constexpr auto kWords =
      "at each place that it has, it would rise more than {max_rise} mm above the stack round it";

  explicit MaxRise(const Settings& settings) : limit(settings["max_rise"]) {}

  // A box that stands no higher than the stack round it may be as tall as it likes.
  bool allows(Attempt& attempt) const {
    const Move& move = attempt.move;
    if (limit == 0 || move.z == 0) {
      return true;
    }
    const double level = level_round(attempt.stack(), move.base());
    return move.z <= level || move.top() <= level + limit;
  }

  int limit;  // mm; 0: none

 private:
  static constexpr int kGrid = 12;  // cells along each side of the deck

  // The mean height at the middles of the cells that the base does not cover. The gaps between
  // boxes count as filled.
  static double level_round(const Stack& stack, Rect base) {
    const Problem& problem = stack.problem();
    int heights[kGrid][kGrid] = {};
    for (const Move& box : stack.boxes()) {
      const Rect cells = cells_under(box.base().grown(problem.gap), problem.size);
      for (int x = cells.x0; x < cells.x1; ++x) {
        for (int y = cells.y0; y < cells.y1; ++y) {
          heights[x][y] = max(heights[x][y], box.top());
        }
      }
    }
    const Rect own = cells_under(base, problem.size);
    double sum = 0;
    int count = 0;
    for (int x = 0; x < kGrid; ++x) {
      for (int y = 0; y < kGrid; ++y) {
        if (!own.holds({x, y, x + 1, y + 1})) {
          sum += heights[x][y];
          ++count;
        }
      }
    }
    return count > 0 ? sum / count : kFar;
  }

  // The cells whose middles are in an area: on its near edges, but not on its far ones.
  static Rect cells_under(Rect area, Size deck) {
    return {first_cell(area.x0, deck[0]), first_cell(area.y0, deck[1]),
            first_cell(area.x1, deck[0]), first_cell(area.y1, deck[1])};
  }

  static int first_cell(int from, int edge) {
    return clamp((2 * kGrid * from + edge - 1) / (2 * edge), 0, kGrid);
  }
};

}  // namespace palletizer

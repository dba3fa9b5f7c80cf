// The centre of gravity, pallet included, stays over the middle of the deck.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct CogZone {
  static constexpr auto kName = "cog_zone";
  static constexpr auto kWords =
      "wherever it has room, the centre of gravity would leave the central {cog_zone:.0%} of the "
      "deck";

  explicit CogZone(const Settings& settings)
      : share(settings["cog_zone"]), pallet_weight(settings["pallet_weight"]) {}

  bool allows(Attempt& attempt) const {
    const Move& move = attempt.move;
    const Rect corners = balanced(attempt.stack(), attempt.item, move.dx, move.dy);
    return corners.holds({move.x, move.y, move.x, move.y});
  }

  // Where the lowest corner of a box with this footprint may be, the edges included.
  Rect balanced(const Stack& stack, const Item& item, int dx, int dy) const {
    if (item.weight <= 0 || share >= 1) {
      return {-kFar, -kFar, kFar, kFar};
    }
    const double limit = share * (stack.weight() + item.weight + pallet_weight) + 1e-7;
    const Problem& problem = stack.problem();
    const auto position = [&](int axis, int edge, double moment) {
      const double lever = (moment - stack.moment(axis)) / item.weight;
      const int deck = axis == 0 ? problem.deck.length() : problem.deck.width();
      return clamp<double>(problem.overhang + ((lever + 1) * deck - edge) / 2, -kFar, kFar);
    };
    return {int(std::ceil(position(0, dx, -limit))), int(std::ceil(position(1, dy, -limit))),
            int(std::floor(position(0, dx, limit))), int(std::floor(position(1, dy, limit)))};
  }

  double share;          // of each edge of the deck
  double pallet_weight;  // kg
};

}  // namespace palletizer

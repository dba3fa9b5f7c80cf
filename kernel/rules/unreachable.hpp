// No box has its centre in a place that the arm has failed to reach.
#pragma once

#include "rule.hpp"

namespace palletizer {

struct Unreachable {
  static constexpr auto kName = "unreachable";
  static constexpr auto kWords = "the arm could not reach the places that it has";

  explicit Unreachable(const Settings&) {}

  bool allows(Attempt& attempt) const {
    const Move& move = attempt.move;
    for (const Move& place : attempt.problem().unreachable) {
      if (centred_within(move.x, move.dx, place.x, place.dx) &&
          centred_within(move.y, move.dy, place.y, place.dy) &&
          centred_within(move.z, move.dz, place.z, place.dz)) {
        return false;
      }
    }
    return true;
  }

 private:
  static bool centred_within(int start, int edge, int place_start, int place_edge) {
    return std::abs(2 * (start - place_start) + edge - place_edge) <= place_edge;
  }
};

}  // namespace palletizer

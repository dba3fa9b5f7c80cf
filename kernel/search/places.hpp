// The places that a plan has for the boxes still to come.
#pragma once

#include "packing.hpp"

namespace palletizer {

// The slot of the first box in the buffer that has a place's size, in some orientation.
inline std::optional<Move> claim(const Packing& packing, Move place) {
  for (place.slot = 0; place.slot < packing.choices(); ++place.slot) {
    const Item& item = packing.queue[place.slot];
    if (item.volume() != place.volume()) {
      continue;
    }
    for (place.turn = 0; place.turn < kTurns; ++place.turn) {
      if (item.turned(place.turn) == Size{place.dx, place.dy, place.dz}) {
        place.kind = item.kind;
        return place;
      }
    }
  }
  return std::nullopt;
}

// The first `wanted` moves of a box in the buffer to a place that the rules allow. Where a box
// under it is missing, a place sinks to what is there.
inline vector<Move> planned_moves(Packing& packing, const vector<Move>& places, size_t wanted) {
  vector<Move> found;
  for (const bool may_sink : {false, true}) {
    for (const Move& place : places) {
      std::optional<Move> move = claim(packing, place);
      if (!move || found.size() == wanted) {
        continue;
      }
      move->z = packing.layout.resting_height(place.base());
      const bool is_wanted = may_sink ? move->z < place.z : move->z == place.z;
      if (is_wanted && packing.check(*move, packing.queue[move->slot]) == Refusal::none) {
        found.push_back(*move);
      }
    }
  }
  packing.work += places.size() / 4;
  return found;
}

// Forget the place that a move has taken: the lowest with its footprint and height.
inline void strike_off(vector<Move>& places, const Move& move) {
  const auto is_taken = [&](Move place) {
    place.z = move.z;
    return place.same_place(move);
  };
  const auto taken = std::find_if(places.begin(), places.end(), is_taken);
  if (taken != places.end()) {
    places.erase(taken);
  }
}

}  // namespace palletizer

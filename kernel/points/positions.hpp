// Where along one axis a box is worth trying on a perch.
#pragma once

#include "../scoring/lanes.hpp"

namespace WIDE {

struct Span {
  Lanes from, to;
};

struct Positions {
  enum { kRoomStart, kRoomEnd, kCarrierStart, kCarrierEnd, kSteadiest, kCount };
  static constexpr Mask kAll = (1 << kCount) - 1;
  static constexpr Mask kFlush = kAll & ~(1 << kSteadiest);

  // `range` is where the box's start may be, and `hull` is round all that carries on the floor.
  // `share` of its `edge` must be carried.
  Positions(const Span& range, const Span& carrier, const Span& hull, Lanes steadiest, float edge,
            float share) {
    at[kRoomStart] = range.from;
    at[kRoomEnd] = range.to;
    at[kCarrierStart] = carrier.from;
    at[kCarrierEnd] = carrier.to - edge;
    at[kSteadiest] = truncated(steadiest - edge / 2);
    for (int k = 0; k < kCount; ++k) {
      at[k] = least(most(at[k], range.from), range.to);
      const Lanes start = at[k];
      const Lanes end = start + edge;
      const Lanes on_carrier = least(carrier.to - start, end - carrier.from);
      const Lanes middle_in_hull = least(start + end - 2 * hull.from, 2 * hull.to - start - end);
      const Lanes carried_enough = least(end, hull.to) - most(start, hull.from) - share * edge;
      Lanes worth_trying = least(least(on_carrier, middle_in_hull), carried_enough);
      for (int earlier = 0; earlier < k; ++earlier) {
        worth_trying = least(worth_trying, abs(start - at[earlier]));
      }
      usable = worth_trying > 0 ? usable | 1 << k : usable;
    }
  }

  Lanes at[kCount];
  Wholes usable{};  // in each lane, a bit for each position
};

}  // namespace WIDE

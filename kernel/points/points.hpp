// The tuned strategy's points: corners of the empty spaces and of the faces that carry.
// It sifts them by the cheaper rules, many at a time; `Layout::check` has the last word.
#pragma once

#include "floors.hpp"
#include "positions.hpp"

namespace WIDE {

class Points {
 public:
  Seats seats;
  Floors floors;
  Refusal refusal = kRefusedBy<MaxWeight>;  // the last rule that any point has reached
  int64_t work = 0;

  void survey(const Layout& layout, const Surface& surface, int ceiling, float typical_weight) {
    layout_ = &layout;
    ceiling_ = ceiling;
    refusal = kRefusedBy<MaxWeight>;
    seats.survey(layout, surface, typical_weight);
    floors.survey(layout, surface, seats, ceiling);
    work += floors.perches.rows / 3 + layout.boxes().size() / 3;
  }

  // Each distinct spot for the item that has room and support, and does not plainly topple.
  // A `thorough` search adds a grid over each space, and leaves toppling to `Layout::check`.
  void find(const Item& item, Table<Spots>& found, bool thorough = false) {
    found.rows = 0;
    tried_.rows = 0;
    if (!layout_->can_carry(item)) {
      return;
    }
    reached(kRefusedBy<Room>);
    for (int turn = 0; turn < kTurns; ++turn) {
      if (const std::optional<Size> size = item.turned(turn)) {
        propose(item, *size, turn, thorough);
      }
    }
    for (unsigned block = 0; block < tried_.blocks(); ++block) {
      sift(block, item, found, thorough);
    }
    work += tried_.rows / 3;
  }

  void reached(Refusal rule) { refusal = max(refusal, rule); }

 private:
  static constexpr int kGrid = 9;  // points along each side of a space, in a thorough search
  static constexpr int kStampBits = 12;
  static constexpr int kSeenBits = 10;

  // Add to `tried_` the points for one orientation.
  void propose(const Item& item, Size size, int turn, bool thorough) {
    const Rect balanced = layout_->rule<CogZone>().balanced(*layout_, item, size[0], size[1]);
    const unsigned first = tried_.rows;
    forget_points();
    for (unsigned block = 0; block < floors.perches.blocks(); ++block) {
      propose_on(floors.perches[block], floors.perches.live(block), size, balanced, thorough);
    }
    for (unsigned row = first; row < tried_.rows; ++row) {
      const auto [spots, lane] = tried_.row(row);
      spots.dx[lane] = size[0];
      spots.dy[lane] = size[1];
      spots.dz[lane] = size[2];
      spots.turn[lane] = turn;
    }
    work += 2 + floors.perches.rows / 32;
  }

  void propose_on(const Perches& perches, Mask live, Size size, Rect balanced, bool thorough) {
    const float dx = size[0];
    const float dy = size[1];
    const float dz = size[2];
    const Rects& room = perches.room;
    const Lanes play = least(room.length() - dx, room.width() - dy);
    live &= positive(least(play, ceiling_ - dz - perches.z) + 0.5f);
    if (!live) {
      return;
    }
    const Rects range =
        Rects{room.x0, room.y0, room.x1 - dx, room.y1 - dy}.meet(Shape(balanced).spread());
    live &= positive(range.shorter_side() + 0.5f);
    reached(live ? kRefusedBy<MinSupport> : kRefusedBy<CogZone>);
    const float share = max(layout_->rule<MinSupport>().share - 1e-6, 0.0);
    live &= below(all(share * dx * dy), perches.area);
    if (!live) {
      return;
    }
    const Rects& carrier = perches.carrier;
    const Rects& hull = perches.hull;
    const Positions xs({range.x0, range.x1}, {carrier.x0, carrier.x1}, {hull.x0, hull.x1},
                       perches.steady_x, dx, share);
    const Positions ys({range.y0, range.y1}, {carrier.y0, carrier.y1}, {hull.y0, hull.y1},
                       perches.steady_y, dy, share);
    const Mask wanted =
        layout_->problem().tilt > 0 || thorough ? Positions::kAll : Positions::kFlush;
    while (live) {
      const int lane = pop(live);
      tried_.make_room(Positions::kCount * Positions::kCount + kGrid * kGrid);
      note_positions(xs, ys, wanted, lane, perches.z[lane], perches.floor[lane]);
      if (thorough) {
        note_grid(range, lane, perches.z[lane], perches.floor[lane]);
      }
      ++work;
    }
  }

  void note_positions(const Positions& xs, const Positions& ys, Mask wanted, int lane, int z,
                      int floor) {
    for (Mask columns = xs.usable[lane] & wanted; columns;) {
      const int x = xs.at[pop(columns)][lane];
      for (Mask rows = ys.usable[lane] & wanted; rows;) {
        note(x, ys.at[pop(rows)][lane], z, floor);
      }
    }
  }

  void note_grid(const Rects& ranges, int lane, int z, int floor) {
    const Rect range{int(ranges.x0[lane]), int(ranges.y0[lane]), int(ranges.x1[lane]),
                     int(ranges.y1[lane])};
    for (int row = 0; row < kGrid; ++row) {
      const int y = range.y0 + range.width() * row / (kGrid - 1);
      for (int column = 0; column < kGrid; ++column) {
        note(range.x0 + range.length() * column / (kGrid - 1), y, z, floor);
      }
    }
  }

  // Spaces overlap, so most points come up more than once. A small hash table catches nearly all
  // repeats. The row is written in any case, and counted only if it is new, to save a branch.
  void note(int x, int y, int z, int floor) {
    const auto [spots, lane] = tried_.row(tried_.rows);
    spots.x[lane] = x;
    spots.y[lane] = y;
    spots.z[lane] = z;
    spots.floor[lane] = floor;
    const uint64_t point = uint64_t(x) << 34 | uint64_t(y) << 17 | z;
    const uint64_t key = point << kStampBits | stamp_;
    uint64_t& seen = seen_[point * kHashFactor >> (64 - kSeenBits)];
    tried_.rows += seen != key;
    seen = key;
  }

  // A new stamp makes every entry of the table stale, which is quicker than clearing it.
  void forget_points() {
    if (++stamp_ == 1 << kStampBits) {
      seen_.fill(0);
      stamp_ = 1;
    }
  }

  // Copy to `found` the spots of one block that pass.
  void sift(unsigned block, const Item& item, Table<Spots>& found, bool thorough) {
    const Spots& spots = tried_[block];
    const Seat seat = seats.under(spots, tried_.live(block));
    Mask passed = tried_.live(block) & positive(seat.level);
    demand(support_to_spare(spots, seat), kRefusedBy<MinSupport>, passed);
    demand(overhang_to_spare(spots, seat), kRefusedBy<MaxOverhang>, passed);
    for (const Tier tier : {kStackClass, kStop}) {
      if (item.tiers[tier] != kNoTier) {
        const Refusal rule = tier == kStop ? kRefusedBy<Stop> : kRefusedBy<StackClass>;
        demand(seats.lowest_tier(spots, tier) - float(item.tiers[tier]) + 0.5f, rule, passed);
      }
    }
    demand(middle_within_hull(spots, seat), kRefusedBy<Equilibrium>, passed);
    if (!thorough) {
      demand(seats.steadiness(spots, seat, item.weight), kRefusedBy<Equilibrium>, passed);
    }
    while (passed) {
      const int from = pop(passed);
      const auto [kept, lane] = found.add();
      kept.copy_place(lane, spots, from);
      kept.carried[lane] = seat.carried[from];
      kept.strain[lane] = seat.strain[from];
    }
  }

  void demand(Lanes to_spare, Refusal otherwise, Mask& passed) {
    if (passed & ~positive(to_spare)) {
      reached(otherwise);
    }
    passed &= positive(to_spare);
  }

  // Areas are floats here, so these two allow for their rounding.
  Lanes support_to_spare(const Spots& spots, const Seat& seat) const {
    const float share = layout_->rule<MinSupport>().share - 1e-6;
    return seat.carried - share * spots.base().area();
  }

  Lanes overhang_to_spare(const Spots& spots, const Seat& seat) const {
    const float share = layout_->rule<MaxOverhang>().share + 1e-6;
    const Rects base = spots.base();
    const Lanes out_x = most(seat.hull.x0 - base.x0, base.x1 - seat.hull.x1);
    const Lanes out_y = most(seat.hull.y0 - base.y0, base.y1 - seat.hull.y1);
    return least(share * spots.dx - out_x, share * spots.dy - out_y);
  }

  static Lanes middle_within_hull(const Spots& spots, const Seat& seat) {
    const Lanes x = spots.x + spots.dx / 2;
    const Lanes y = spots.y + spots.dy / 2;
    const Rects& hull = seat.hull;
    return least(least(x - hull.x0, hull.x1 - x), least(y - hull.y0, hull.y1 - y));
  }

  const Layout* layout_ = nullptr;
  int ceiling_ = 0;
  Table<Spots> tried_;
  std::array<uint64_t, 1 << kSeenBits> seen_{};
  unsigned stamp_ = 0;
};

}  // namespace WIDE

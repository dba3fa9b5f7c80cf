// What a box would stand on, and how steady that is.
#pragma once

#include "spots.hpp"

namespace WIDE {

// A box whose top can be seen.
struct Top {
  Shape area;
  float z;
  int box;
  Reserve reserve;
  Bearer bearer;
  float carries = 0;  // the share of the known boxes that it would carry alone; set by `View`
  float summit = 0;   // how high a column on it could reach; set by `View`
};

// The same tops, a lane each.
struct TopFaces {
  Rects area;
  Lanes z;
};

// What lies under each of a block of spots.
struct Seat {
  Rects hull;       // round the contacts
  Rects firm;       // round those that steady the box
  Rects ledge;      // round the whole tops that carry it
  Lanes carried;    // mm² of contact
  Lanes level;      // mm² of contact with no drop
  Lanes carriers;   // mm² of the whole tops
  Lanes count;      // of the tops
  Lanes tied;       // how many of them carry `kTieShare` of the base
  Lanes spare;      // the least `Reserve::spare` among them
  Lanes flimsiest;  // as in `Bearer`
  // These three are as in `Top`, and are means over the contacts.
  Lanes strain, carries, summit;
  Lanes edge[kWays], slack[kWays], sway[2];  // as in `Reserve`
};

// How high a column could reach before it topples, each way.
struct Summits {
  Lanes lowest() const { return least(least(ways[0], ways[1]), least(ways[2], ways[3])); }

  // If it leans away from the weaker side.
  Lanes balanced() const { return least(ways[0] + ways[1], ways[2] + ways[3]) / 2; }

  Lanes ways[kWays];
};

class Seats {
 public:
  vector<Top> tops;
  Table<TopFaces> faces;

  void survey(const Layout& layout, const Surface& surface, float typical_weight) {
    deck_ = layout.problem().deck;
    tilt_ = layout.problem().tilt;
    tolerance_ = layout.problem().tolerance;
    firm_drop_ = 0.5f + min<float>(layout.loads().firm_drop(), tolerance_);
    bridge_sway_ = layout.loads().rocking().sway(layout.problem().size_tolerance / kTypicalSpan);
    find_reserves(layout.loads(), 2 * typical_weight, reserves_);
    listed_.assign(layout.boxes().size(), false);
    tops.clear();
    faces.rows = 0;
    for (const Patch& face : surface.faces) {
      if (face.box != kNoBox && !listed_[face.box]) {
        listed_[face.box] = true;
        add_top(layout, face.box);
      }
    }
  }

  // Positive where a top that lies `drop` lower, and shares this rectangle, carries.
  Lanes touch(const Rects& shared, Lanes drop) const {
    return least(shared.shorter_side(), least(drop, tolerance_ - drop) + 0.5f);
  }

  // Inlined, so that each caller pays only for what it reads.
  __attribute__((always_inline)) Seat under(const Spots& spots, Mask live) const {
    const Rects base = spots.base();
    Seat seat = on_the_deck(base.meet(deck_.spread()), spots.z == 0);
    for (const Top& top : tops) {
      const Rects contact = top.area.spread().meet(base);
      const Lanes touching = touch(contact, spots.z - top.z);
      if (positive(touching) & live) {
        rest_on(top, contact, touching, spots, seat);
      }
    }
    const Lanes per_area = 1 / seat.carried;
    seat.strain *= per_area;
    seat.carries *= per_area;
    seat.summit *= per_area;
    return seat;
  }

  // The lowest tier among the tops that carry each spot; `kFar` where none has one.
  Lanes lowest_tier(const Spots& spots, Tier tier) const {
    const Rects base = spots.base();
    Lanes lowest = all(kFar);
    for (const Top& top : tops) {
      if (top.bearer.tiers[tier] != kNoTier) {
        const Lanes touching = touch(top.area.spread().meet(base), spots.z - top.z);
        lowest = touching > 0 ? least(lowest, top.bearer.tiers[tier]) : lowest;
      }
    }
    return lowest;
  }

  // How many mm the box could move in the worst direction before something topples, at best.
  Lanes steadiness(const Spots& spots, const Seat& seat, float weight) const {
    Lanes found = all(1e6);
    for (int way = 0; way < kWays; ++way) {
      const Lanes lower_edge = seat.edge[way] + seat.slack[way] * (1 / max(weight, 1e-3f));
      const Lanes edge = least(lower_edge, own_edge(spots, seat, way));
      found = least(found, edge - spots.base().middle(way) - tilt_ * (spots.z + spots.dz / 2));
    }
    return found;
  }

  // For a column of `density` kg/mm on the box.
  Summits summits(const Spots& spots, const Seat& seat, float weight, Lanes density) const {
    const Lanes top = spots.z + spots.dz;
    Summits found;
    for (int way = 0; way < kWays; ++way) {
      const Lanes centre = spots.base().middle(way);
      const Lanes line = centre + tilt_ * (spots.z + spots.dz / 2);
      const Lanes own = own_edge(spots, seat, way);
      const Lanes lower = seat.edge[way];
      const Lanes lower_slack = seat.slack[way] + weight * (lower - line);
      const Lanes sway = most(seat.sway[axis_of(way)], bridge_sway_ * count(seat.count > 1));
      found.ways[way] = least(summit(own - centre, weight * (own - line), top, density, sway),
                              summit(lower - centre, lower_slack, top, density, sway));
    }
    return found;
  }

  // One way, for a column from height `z`, whose middle is `inside` mm from the edge.
  Lanes summit(Lanes inside, Lanes slack, Lanes z, Lanes density, Lanes sway) const {
    const Lanes tilt =
        most(tilt_ + sway, 0.02f);  // standing still, so that the height stays finite
    const Lanes lever = inside - tilt_ * z;
    return z + (lever + root(lever * lever + 2 * tilt * most(slack, 0) / density)) * (1 / tilt);
  }

 private:
  static constexpr float kTypicalSpan = 250;  // mm over which a bridge evens out a step

  void add_top(const Layout& layout, int box) {
    const Rect area = layout.boxes()[box].base();
    const int z = layout.boxes()[box].top();
    tops.push_back({area, float(z), box, reserves_[box], layout.bearer(box)});
    const auto [block, lane] = faces.add();
    block.area.set(lane, area);
    block.z[lane] = z;
  }

  // The deck in the `grounded` lanes, and nothing yet in the others.
  __attribute__((always_inline)) static Seat on_the_deck(const Rects& base, Wholes grounded) {
    Seat seat{};
    seat.ledge = Shape(kNowhere).spread();
    seat.hull = seat.ledge;
    seat.hull.join(grounded, base);
    seat.firm = seat.hull;
    seat.carried = where(grounded, base.area());
    seat.level = seat.carried;
    seat.spare = all(1e9);
    seat.flimsiest = all(1);
    seat.carries = seat.carried;
    seat.summit = seat.carried * float(kFar);
    for (Lanes& edge : seat.edge) {
      edge = grounded ? all(1e6) : all(-1e6);
    }
    return seat;
  }

  __attribute__((always_inline)) void rest_on(const Top& top, const Rects& contact, Lanes touching,
                                              const Spots& spots, Seat& seat) const {
    const Lanes z = spots.z;
    const Wholes on = touching > 0;
    const Wholes firm = least(touching, top.z - z + firm_drop_) > 0;
    const Lanes area = where(on, contact.area());
    const Rects whole_top = top.area.spread();
    seat.hull.join(on, contact);
    seat.firm.join(firm, contact);
    seat.ledge.join(on, whole_top);
    seat.carried += area;
    seat.level += where(z == top.z, area);
    seat.carriers += count(on) * whole_top.area();
    seat.count += count(on);
    seat.tied += count(area >= kTieShare * spots.dx * spots.dy);
    seat.spare = on ? least(seat.spare, top.reserve.spare) : seat.spare;
    seat.flimsiest = on ? least(seat.flimsiest, top.bearer.flimsiest) : seat.flimsiest;
    seat.strain += area * top.reserve.strain;
    seat.carries += area * top.carries;
    seat.summit += area * top.summit;
    for (int axis = 0; axis < 2; ++axis) {
      seat.sway[axis] = most(seat.sway[axis], count(on) * top.reserve.sway[axis]);
    }
    for (int way = 0; way < kWays; ++way) {
      seat.edge[way] = firm ? most(seat.edge[way], top.reserve.edge[way]) : seat.edge[way];
      seat.slack[way] = firm ? seat.slack[way] + top.reserve.slack[way] : seat.slack[way];
    }
  }

  Lanes own_edge(const Spots& spots, const Seat& seat, int way) const {
    return seat.firm.edge(way) + tilt_ * spots.z;
  }

  Shape deck_ = kNowhere;
  float tilt_;
  float bridge_sway_;  // that a new bridge is likely to have
  float tolerance_;
  float firm_drop_;  // a top that lies less far below a box steadies it
  vector<char> listed_;
  vector<Reserve> reserves_;
};

}  // namespace WIDE

// What a box would stand on, and how steady that is.
#pragma once

#include "lanes.hpp"

namespace WIDE {

// Moves of one box, a lane each. `floor` is an index into `Points::floors`.
struct alignas(sizeof(Lanes)) Spots {
  Lanes x, y, z, dx, dy, dz, turn, floor, carried, strain, score;
  Rects base() const { return {x, y, x + dx, y + dy}; }
};

struct Faces { Rects area; Lanes z; };

// A box whose top can be seen.
struct Top {
  Shape area;
  float z;
  int box;
  Reserve reserve;
  float carries = 0, summit = 0;  // set by `View`: the share of boxes; the height of a column on it
};

struct Seat {
  Rects hull, firm, ledge;         // round the contacts; those that steady it; the boxes that carry
  Lanes carried, level, carriers;  // areas: the contacts, those with no drop, and those boxes
  Lanes count, strain, spare, carries, summit;
  Lanes edge[kWays], slack[kWays];  // as in `Reserve`
};

class Seats {
 public:
  vector<Top> tops;
  Table<Faces> faces;  // of the tops

  void survey(const Layout& layout, const Surface& surface, float typical_weight) {
    tilt_ = layout.problem().tilt, tolerance_ = layout.problem().tolerance;
    firm_drop_ = 0.5f + (tilt_ > 0 ? 0 : tolerance_);
    layout.loads().reserves(2 * typical_weight, reserves_);
    visible_.assign(layout.boxes.size(), false);
    tops.clear(), faces.rows = 0;
    for (const auto& [area, z, box] : surface.faces)
      if (box >= 0 && !std::exchange(visible_[box], true)) {
        tops.push_back({layout.boxes[box].base(), float(z), box, reserves_[box]});
        const auto [row, lane] = faces.add();
        row.area.set(lane, layout.boxes[box].base()), row.z[lane] = z;
      }
  }

  // Positive where a top that lies `drop` lower, and shares this rectangle, carries.
  Lanes touch(const Rects& shared, Lanes drop) const {
    return least(least(shared.length(), shared.width()), least(drop, tolerance_ - drop) + 0.5f);
  }

  // Inlined, so that each caller pays only for what it reads.
  __attribute__((always_inline)) Seat under(const Spots& s, unsigned live) const {
    const Rects base = s.base();
    const Wholes grounded = s.z == 0;
    Seat seat{};
    seat.hull = seat.ledge = Shape(kNowhere).spread(), seat.spare = all(1e9);
    seat.hull.join(grounded, base), seat.firm = seat.hull;
    seat.carried = seat.level = grounded ? base.area() : all(0);
    seat.carries = seat.carried, seat.summit = seat.carried * float(kFar);
    for (Lanes& edge : seat.edge) edge = grounded ? all(1e6) : all(-1e6);
    for (const Top& t : tops) {
      const Rects top = t.area.spread(), contact = top.meet(base);
      const Lanes touching = touch(contact, s.z - t.z);
      if (!(positive(touching) & live)) continue;
      const Wholes on = touching > 0, firm = least(touching, t.z - s.z + firm_drop_) > 0;
      const Lanes area = on ? contact.area() : all(0), one = count(on);
      seat.hull.join(on, contact), seat.firm.join(firm, contact), seat.ledge.join(on, top);
      seat.carried += area, seat.level += s.z == t.z ? area : all(0);
      seat.carriers += one * top.area(), seat.count += one;
      seat.strain += area * t.reserve.strain;
      seat.carries += area * t.carries, seat.summit += area * t.summit;
      seat.spare = on ? least(seat.spare, t.reserve.spare) : seat.spare;
      for (int way = 0; way < kWays; ++way) {
        seat.edge[way] = firm ? most(seat.edge[way], t.reserve.edge[way]) : seat.edge[way];
        seat.slack[way] = firm ? seat.slack[way] + t.reserve.slack[way] : seat.slack[way];
      }
    }
    const Lanes per_area = 1 / seat.carried;
    seat.strain *= per_area, seat.carries *= per_area, seat.summit *= per_area;
    return seat;
  }

  // How many mm the box could move in the worst direction before something topples, at best.
  Lanes steadiness(const Spots& s, const Seat& seat, float weight) const {
    Lanes found = all(1e6);
    for (int way = 0; way < kWays; ++way) {
      const Lanes limit = seat.edge[way] + seat.slack[way] * (1 / max(weight, 1e-3f));
      found = least(found, least(limit, own_edge(s, seat, way)) - middle(s.base(), way) -
                               tilt_ * (s.z + s.dz / 2));
    }
    return found;
  }

  // How high a column of `density` kg/mm on the box could reach before it topples each way.
  std::array<Lanes, kWays> summits(const Spots& s, const Seat& seat, float weight,
                                   Lanes density) const {
    std::array<Lanes, kWays> found;
    for (int way = 0; way < kWays; ++way) {
      const Lanes centre = middle(s.base(), way), line = centre + tilt_ * (s.z + s.dz / 2);
      const Lanes own = own_edge(s, seat, way), lower = seat.edge[way], top = s.z + s.dz;
      const Lanes slack = seat.slack[way] + weight * (lower - line);
      found[way] = least(summit(own - centre, weight * (own - line), top, density),
                         summit(lower - centre, slack, top, density));
    }
    return found;
  }

  // The same for a column from height `z`, whose middle is `inside` mm from the edge.
  Lanes summit(Lanes inside, Lanes slack, Lanes z, Lanes density) const {
    const float tilt = max(tilt_, 0.02f);  // standing still, so that the height stays finite
    const Lanes lever = inside - tilt_ * z;
    return z + (lever + root(lever * lever + 2 * tilt * most(slack, 0) / density)) * (1 / tilt);
  }

  static Lanes middle(const Rects& r, int way) {
    return (way < 2 ? r.x0 + r.x1 : r.y0 + r.y1) * (way % 2 ? -0.5f : 0.5f);
  }

 private:
  Lanes own_edge(const Spots& s, const Seat& seat, int way) const {
    const Rects& h = seat.firm;
    return (way == 0 ? h.x1 : way == 1 ? -h.x0 : way == 2 ? h.y1 : -h.y0) + tilt_ * s.z;
  }

  float tilt_, tolerance_, firm_drop_;
  vector<char> visible_;
  vector<Reserve> reserves_;
};

}  // namespace WIDE

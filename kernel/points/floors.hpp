// The empty spaces that have something to stand on.
#pragma once

#include "seats.hpp"

namespace WIDE {

struct Floor {
  Rect room;  // the space, less the gap
  Rect hull;  // round what carries in it
  int z;
  float area;  // mm² that carry
};

// A floor and one of the tops that carry in it, a lane each.
struct Perches {
  Rects room, hull;  // as in `Floor`
  Lanes z, area;
  Lanes floor;  // its index
  Rects carrier;
  Lanes steady_x, steady_y;  // where a load is furthest from toppling the carrier
};

class Floors {
 public:
  Table<Perches> perches;
  int lowest = 0;

  const Floor& operator[](int index) const { return floors_[index]; }

  void survey(const Layout& layout, const Surface& surface, const Seats& seats, int ceiling) {
    const int gap = layout.problem().gap;
    floors_.clear();
    perches.rows = 0;
    lowest = ceiling;
    for (const Patch& space : surface.spaces) {
      const Rect room{space.area.x0, space.area.y0, space.area.x1 - gap, space.area.y1 - gap};
      Floor floor{room, kNowhere, space.z, 0};
      const unsigned first = perches.rows;
      find_carriers(floor, layout, seats);
      if (floor.area > 0) {
        add(floor, first);
      }
    }
  }

  // The first floor that has room for the move; -1 if none has.
  int holding(const Move& move) const {
    for (size_t index = 0; index < floors_.size(); ++index) {
      if (floors_[index].z == move.z && floors_[index].room.holds(move.base())) {
        return index;
      }
    }
    return -1;
  }

 private:
  void find_carriers(Floor& floor, const Layout& layout, const Seats& seats) {
    const Rect deck = layout.problem().deck;
    if (floor.z == 0 && floor.room.overlaps(deck)) {
      add_carrier(floor, floor.room.meet(deck), floor.room.x0, floor.room.y0);
    }
    const Rects room = Shape(floor.room).spread();
    for (unsigned block = 0; block < seats.faces.blocks(); ++block) {
      const TopFaces& faces = seats.faces[block];
      const Lanes touching = seats.touch(room.meet(faces.area), float(floor.z) - faces.z);
      for (Mask carrying = positive(touching) & seats.faces.live(block); carrying;) {
        const Top& top = seats.tops[block * kLanes + pop(carrying)];
        const Rect carrier = layout.boxes()[top.box].base();
        add_carrier(floor, carrier, top.reserve.steadiest_x(), top.reserve.steadiest_y());
      }
    }
  }

  void add_carrier(Floor& floor, Rect carrier, float steady_x, float steady_y) {
    const auto [block, lane] = perches.add();
    block.carrier.set(lane, carrier);
    block.steady_x[lane] = steady_x;
    block.steady_y[lane] = steady_y;
    const Rect within = carrier.meet(floor.room);
    floor.area += within.area();
    floor.hull = floor.hull.join(within);
  }

  // Its perches are those from `first` on.
  void add(const Floor& floor, unsigned first) {
    for (unsigned row = first; row < perches.rows; ++row) {
      const auto [block, lane] = perches.row(row);
      block.room.set(lane, floor.room);
      block.hull.set(lane, floor.hull);
      block.z[lane] = floor.z;
      block.area[lane] = floor.area;
      block.floor[lane] = floors_.size();
    }
    floors_.push_back(floor);
    lowest = min(lowest, floor.z);
  }

  vector<Floor> floors_;
};

}  // namespace WIDE

// Places for one box, a lane each.
#pragma once

#include "../scoring/rects.hpp"
#include "../scoring/table.hpp"

namespace WIDE {

struct alignas(sizeof(Lanes)) Spots {
  Lanes x, y, z, dx, dy, dz, turn;  // as in `Move`
  Lanes floor;                      // an index into `Floors`
  Lanes carried;                    // mm² of its base
  Lanes strain;                     // of what it stands on, as in `Reserve`
  Lanes score;

  Rects base() const { return {x, y, x + dx, y + dy}; }

  void copy_place(int lane, const Spots& other, int other_lane) {
    x[lane] = other.x[other_lane];
    y[lane] = other.y[other_lane];
    z[lane] = other.z[other_lane];
    dx[lane] = other.dx[other_lane];
    dy[lane] = other.dy[other_lane];
    dz[lane] = other.dz[other_lane];
    turn[lane] = other.turn[other_lane];
    floor[lane] = other.floor[other_lane];
  }

  // It has no slot and no kind.
  Move move(int lane) const {
    Move move{int(x[lane]),  int(y[lane]),  int(z[lane]),
              int(dx[lane]), int(dy[lane]), int(dz[lane])};
    move.turn = turn[lane];
    move.score = score[lane];
    return move;
  }
};

}  // namespace WIDE

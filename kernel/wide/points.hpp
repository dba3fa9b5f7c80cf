// The tuned strategy's points: corners of the empty spaces and of the faces that carry.
#pragma once

#include "seats.hpp"

namespace WIDE {

class Points {
 public:
  struct Floor { Rect room, hull; int z; float area; };  // hull, area: of what carries in it

  Seats seats;
  vector<Floor> floors;
  int lowest = 0;  // of the floors
  Refusal refusal = Refusal::weight;
  int64_t work = 0;

  // Find what could carry a box in each space.
  void survey(const Layout& layout, const Surface& surface, int ceiling, float typical_weight) {
    layout_ = &layout, ceiling_ = lowest = ceiling, refusal = Refusal::weight;
    const Problem& p = layout.problem();
    seats.survey(layout, surface, typical_weight);
    floors.clear(), perches_.rows = 0;
    for (const auto& [area, z, none] : surface.spaces) {
      Floor f{{area.x0, area.y0, area.x1 - p.gap, area.y1 - p.gap}, kNowhere, z, 0};
      const unsigned first = perches_.rows;
      const auto stand_on = [&](Rect carrier, float x, float y) {
        const auto [row, lane] = perches_.add();
        row.carrier.set(lane, carrier), row.steady_x[lane] = x, row.steady_y[lane] = y;
        f.area += carrier.meet(f.room).area(), f.hull = f.hull.join(carrier.meet(f.room));
      };
      if (z == 0) stand_on(f.room, f.room.x0, f.room.y0);
      const Rects room = Shape(f.room).spread();
      for (unsigned b = 0; b < seats.faces.blocks(); ++b) {
        const Faces& faces = seats.faces[b];
        for (unsigned on = positive(seats.touch(room.meet(faces.area), float(z) - faces.z)) &
                           seats.faces.live(b); on;) {
          const Top& top = seats.tops[b * kLanes + pop(on)];
          const auto [x, y] = top.reserve.steadiest();
          stand_on(layout.boxes[top.box].base(), x, y);
        }
      }
      for (unsigned k = first; k < perches_.rows; ++k) {
        Perches& row = perches_[k / kLanes];
        const int lane = k % kLanes;
        row.room.set(lane, f.room), row.hull.set(lane, f.hull);
        row.z[lane] = z, row.area[lane] = f.area, row.floor[lane] = floors.size();
      }
      if (f.area > 0) floors.push_back(f), lowest = min(lowest, z);
    }
    work += perches_.rows / 3 + layout.boxes.size() / 3;
  }

  // Each distinct spot for the item that has room and support, and does not plainly topple.
  // A `thorough` search adds a grid over each space, and leaves toppling to `Layout::check`.
  void find(const Item& item, Table<Spots>& found, bool thorough = false) {
    found.rows = tried_.rows = 0;
    if (!layout_->can_carry(item)) return;
    refusal = max(refusal, Refusal::room);
    Size size;
    for (int turn = 0; turn < 6; ++turn)
      if (item.turned(turn, size)) propose(item, size, turn, thorough);
    for (unsigned b = 0; b < tried_.blocks(); ++b) sift(b, item, found, thorough);
    work += tried_.rows / 3;
  }

 private:
  static constexpr int kPositions = 5;

  // A floor, and one of the tops that carry in it.
  struct Perches { Rects room, hull, carrier; Lanes z, area, floor, steady_x, steady_y; };
  // Along one axis, and a bit for each that is worth trying.
  struct Positions { Lanes at[kPositions]; Wholes usable; };

  void propose(const Item& item, Size size, int turn, bool thorough) {
    const Problem& p = layout_->problem();
    const auto xs = layout_->balanced(item, 0, size[0]), ys = layout_->balanced(item, 1, size[1]);
    const float dx = size[0], dy = size[1], dz = size[2];
    const float share = max(p.min_support - 1e-6, 0.0);
    if (++stamp_ % 4096 == 0) seen_.fill(0), ++stamp_;
    const unsigned first = tried_.rows, kept = p.tilt > 0 || thorough ? 0b11111 : 0b01111;
    for (unsigned b = 0; b < perches_.blocks(); ++b) {
      const Perches& f = perches_[b];
      const Lanes spare = least(f.room.length() - dx, f.room.width() - dy);
      const unsigned roomy = positive(least(spare, ceiling_ - dz - f.z) + 0.5f) & perches_.live(b);
      if (!roomy) continue;
      const Rects range = Rects{f.room.x0, f.room.y0, f.room.x1 - dx, f.room.y1 - dy}.meet(
          Shape({xs[0], ys[0], xs[1], ys[1]}).spread());
      const unsigned balanced = roomy & positive(least(range.length(), range.width()) + 0.5f);
      refusal = max(refusal, balanced ? Refusal::support : Refusal::centre_of_gravity);
      unsigned carried = balanced & below(all(share * dx * dy), f.area);
      if (!carried) continue;
      const Rects &c = f.carrier, &h = f.hull;
      const Positions x = along(range.x0, range.x1, c.x0, c.x1, h.x0, h.x1, f.steady_x, dx, share);
      const Positions y = along(range.y0, range.y1, c.y0, c.y1, h.y0, h.y1, f.steady_y, dy, share);
      while (carried) {
        const int i = pop(carried), floor = f.floor[i], z = f.z[i];
        tried_.make_room(kPositions * kPositions + 81);
        for (unsigned columns = x.usable[i] & kept; columns;) {
          const int at = x.at[pop(columns)][i];
          for (unsigned rows = y.usable[i] & kept; rows;) note(at, y.at[pop(rows)][i], z, floor);
        }
        const int x0 = range.x0[i], y0 = range.y0[i], x1 = range.x1[i], y1 = range.y1[i];
        for (int k = 0; thorough && k < 81; ++k)
          note(x0 + (x1 - x0) * (k % 9) / 8, y0 + (y1 - y0) * (k / 9) / 8, z, floor);
        ++work;
      }
    }
    for (unsigned k = first; k < tried_.rows; ++k) {
      Spots& s = tried_[k / kLanes];
      const int i = k % kLanes;
      s.dx[i] = dx, s.dy[i] = dy, s.dz[i] = dz, s.turn[i] = turn;
    }
    work += 2 + perches_.rows / 32;
  }

  // Against the space's ends, flush with the carrier's, and where the carrier is steadiest.
  static Positions along(Lanes low, Lanes high, Lanes from, Lanes to, Lanes hull0, Lanes hull1,
                         Lanes steady, float edge, float share) {
    const Lanes centred = __builtin_convertvector(whole(steady - edge / 2), Lanes);
    Positions found{{low, high, from, to - edge, centred}, {}};
    for (int k = 0; k < kPositions; ++k) {
      const Lanes at = found.at[k] = least(most(found.at[k], low), high), end = at + edge;
      Lanes fit = least(to - at, end - from);
      fit = least(fit, least(at + end - 2 * hull0, 2 * hull1 - at - end));
      fit = least(fit, least(end, hull1) - most(at, hull0) - share * edge);
      for (int other = 0; other < k; ++other) fit = least(fit, abs(at - found.at[other]));
      found.usable = fit > 0 ? found.usable | 1 << k : found.usable;
    }
    return found;
  }

  // Spaces overlap, so most points come up more than once.
  void note(int x, int y, int z, int floor) {
    const uint64_t point = uint64_t(x) << 34 | uint64_t(y) << 17 | z;
    const uint64_t key = point << 12 | stamp_ % 4096;
    Spots& s = tried_[tried_.rows / kLanes];
    const int i = tried_.rows % kLanes;
    s.x[i] = x, s.y[i] = y, s.z[i] = z, s.floor[i] = floor;
    tried_.rows += std::exchange(seen_[point * 0x9E3779B97F4A7C15ull >> 54], key) != key;
  }

  // Areas are floats here, so allow for their rounding; `Layout::check` has the last word.
  void sift(unsigned block, const Item& item, Table<Spots>& found, bool thorough) {
    const Problem& p = layout_->problem();
    const Spots& s = tried_[block];
    const Rects base = s.base();
    const Seat seat = seats.under(s, tried_.live(block));
    const Rects& h = seat.hull;
    const float e = p.max_overhang + 1e-6;
    unsigned passed = tried_.live(block) & positive(seat.level);
    const auto demand = [&](Lanes slack, Refusal otherwise) {
      if (passed & ~positive(slack)) refusal = max(refusal, otherwise);
      passed &= positive(slack);
    };
    demand(seat.carried - float(p.min_support - 1e-6) * base.area(), Refusal::support);
    demand(least(e * s.dx - most(h.x0 - base.x0, base.x1 - h.x1),
                 e * s.dy - most(h.y0 - base.y0, base.y1 - h.y1)), Refusal::overhang);
    const Lanes x = s.x + s.dx / 2, y = s.y + s.dy / 2;
    demand(least(least(x - h.x0, h.x1 - x), least(y - h.y0, h.y1 - y)), Refusal::equilibrium);
    if (!thorough) demand(seats.steadiness(s, seat, item.weight), Refusal::equilibrium);
    while (passed) {
      const int i = pop(passed);
      const auto [to, j] = found.add();
      to.x[j] = s.x[i], to.y[j] = s.y[i], to.z[j] = s.z[i], to.floor[j] = s.floor[i];
      to.dx[j] = s.dx[i], to.dy[j] = s.dy[i], to.dz[j] = s.dz[i], to.turn[j] = s.turn[i];
      to.carried[j] = seat.carried[i], to.strain[j] = seat.strain[i];
    }
  }

  const Layout* layout_ = nullptr;
  int ceiling_ = 0;
  Table<Perches> perches_;
  Table<Spots> tried_;
  std::array<uint64_t, 1024> seen_{};
  unsigned stamp_ = 0;
};

}  // namespace WIDE

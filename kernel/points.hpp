// The tuned strategy's points: corners of the empty spaces and of the faces that carry.
#pragma once

#include "layout.hpp"
#include "surface.hpp"

namespace palletizer {

// A move that has room and support, and what it stands on.
struct Spot {
  Move move;
  Rect hull = kNowhere, ledge = kNowhere;  // round the contacts; round the boxes that carry
  float carried = 0, carriers = 0, level = 0;  // areas: contacts, those boxes, all at this level
  float strain = 0, spare = 1e9;
  int count = 0;
};

class Points {
 public:
  int lowest = 0;  // of the spaces that have a floor
  Refusal refusal = Refusal::weight;
  int64_t work = 0;

  // Find what could carry a box in each space.
  void survey(const Layout& layout, const Surface& surface, int ceiling) {
    layout_ = &layout, ceiling_ = lowest = ceiling, refusal = Refusal::weight;
    const Problem& p = layout.problem();
    layout.loads().reserves(strain_, spare_);
    visible_.assign(layout.boxes.size(), false);
    tops_.clear(), floors_.clear(), carriers_.clear();
    for (const Patch& f : surface.faces)
      if (f.box >= 0 && !std::exchange(visible_[f.box], true))
        tops_.push_back({layout.boxes[f.box].base(), f.z, f.box});
    for (const auto& [area, z, none] : surface.spaces) {
      Floor f{{area.x0, area.y0, area.x1 - p.gap, area.y1 - p.gap}, kNowhere, z, 0, 0, 0};
      f.first = carriers_.size();
      if (z == 0) carriers_.push_back({f.room, 0, -1});
      for (const Patch& t : tops_)
        if (unsigned(z - t.z) <= unsigned(p.tolerance) && t.area.overlaps(f.room))
          carriers_.push_back(t);
      f.last = carriers_.size();
      for (int k = f.first; k < f.last; ++k) {
        const Rect r = carriers_[k].area.meet(f.room);
        f.area += r.area(), f.hull = f.hull.join(r);
      }
      if (f.area > 0) floors_.push_back(f), lowest = min(lowest, z);
    }
    work += surface.spaces.size() * tops_.size() / 64 + layout.boxes.size() / 8;
  }

  // Append each distinct spot for the item.
  void find(const Item& item, vector<Spot>& found) {
    if (!layout_->can_carry(item)) return;
    refusal = max(refusal, Refusal::room);
    const Problem& p = layout_->problem();
    Size s;
    for (int turn = 0; turn < 6; ++turn) {
      if (!item.turned(turn, s)) continue;
      const auto xs = layout_->balanced(item, 0, s[0]), ys = layout_->balanced(item, 1, s[1]);
      const double needed = (p.min_support - 1e-9) * s[0] * s[1];
      ++stamp_;
      for (const Floor& f : floors_) {
        if ((f.room.length() < s[0]) | (f.room.width() < s[1]) | (f.z + s[2] > ceiling_)) continue;
        const Rect range{max(f.room.x0, xs[0]), max(f.room.y0, ys[0]),
                         min(f.room.x1 - s[0], xs[1]), min(f.room.y1 - s[1], ys[1])};
        const bool balanced = range.length() >= 0 && range.width() >= 0;
        refusal = max(refusal, balanced ? Refusal::support : Refusal::centre_of_gravity);
        if (balanced && f.area >= needed)
          search(f, range, {0, 0, f.z, s[0], s[1], s[2], 0, item.kind, turn}, found);
      }
    }
  }

  bool thorough = false;  // also try a grid over each space

 private:
  struct Floor { Rect room, hull; int z, first, last; double area; };

  void search(const Floor& f, Rect range, Move m, vector<Spot>& found) {
    const Problem& p = layout_->problem();
    const double share = max(p.min_support - 1e-9, 0.0);
    // Positions along one axis: against the space's ends, and flush with the carrier's.
    const auto along = [&](int low, int high, int from, int to, int hull0, int hull1, int edge,
                           int* out) {
      int count = 0;
      for (int at : {low, high, clamp(from, low, high), clamp(to - edge, low, high)})
        if (at < to && at + edge > from && min(at + edge, hull1) - max(at, hull0) >= share * edge &&
            2 * hull0 < 2 * at + edge && 2 * at + edge < 2 * hull1 &&
            std::find(out, out + count, at) == out + count)
          out[count++] = at;
      return count;
    };
    const auto centred = [&](Rect r) {
      consider(f, m, clamp((r.x0 + r.x1 - m.dx) / 2, range.x0, range.x1),
               clamp((r.y0 + r.y1 - m.dy) / 2, range.y0, range.y1), found);
    };
    for (int k = f.first; k < f.last; ++k) {
      const Rect r = carriers_[k].area;
      int xs[4], ys[4];
      const int nx = along(range.x0, range.x1, r.x0, r.x1, f.hull.x0, f.hull.x1, m.dx, xs);
      const int ny = along(range.y0, range.y1, r.y0, r.y1, f.hull.y0, f.hull.y1, m.dy, ys);
      for (int i = 0; i < nx; ++i)
        for (int j = 0; j < ny; ++j) consider(f, m, xs[i], ys[j], found);
      if (f.z > 0 && (p.tilt > 0 || thorough)) centred(r);
    }
    if (f.z > 0 && (p.tilt > 0 || thorough)) centred(f.hull);
    for (int i = 0; thorough && i < 81; ++i)
      consider(f, m, range.x0 + range.length() * (i % 9) / 8,
               range.y0 + range.width() * (i / 9) / 8, found);
  }

  void consider(const Floor& f, Move m, int x, int y, vector<Spot>& found) {
    // Spaces overlap, so most points come up more than once.
    const uint64_t key = uint64_t(x) << 40 | uint64_t(y) << 20 | m.z;
    auto& seen = seen_[key * 0x9E3779B97F4A7C15ull >> 54];
    if (std::exchange(seen, {key, stamp_}) == std::pair{key, stamp_}) return;
    ++work;
    m.x = x, m.y = y;
    Spot spot{m};
    const Rect base = m.base();
    bool rests = false;
    for (int k = f.first; k < f.last; ++k) {
      const auto& [area, z, box] = carriers_[k];
      if (!area.overlaps(base)) continue;
      const Rect contact = area.meet(base);
      rests |= z == m.z;
      spot.hull = spot.hull.join(contact), spot.ledge = spot.ledge.join(area);
      spot.carried += contact.area(), spot.carriers += area.area(), ++spot.count;
      if (box < 0) continue;
      spot.strain += strain_[box] * contact.area();
      spot.spare = min(spot.spare, spare_[box]);
    }
    if (!rests) return;
    // The area is a float here, so allow for its rounding; `Layout::check` has the last word.
    const Refusal r = layout_->supported(base, spot.carried * 1.000001, spot.hull);
    if (r != Refusal::none) return void(refusal = max(refusal, r));
    const int cx = 2 * x + m.dx, cy = 2 * y + m.dy;
    if (cx <= 2 * spot.hull.x0 || cx >= 2 * spot.hull.x1 || cy <= 2 * spot.hull.y0 ||
        cy >= 2 * spot.hull.y1)
      return void(refusal = max(refusal, Refusal::equilibrium));
    spot.strain /= spot.carried, spot.level = f.area;
    found.push_back(spot);
  }

  const Layout* layout_ = nullptr;
  int ceiling_ = 0;
  vector<char> visible_;
  vector<float> strain_, spare_;
  vector<Patch> tops_, carriers_;
  vector<Floor> floors_;
  std::array<std::pair<uint64_t, uint64_t>, 1024> seen_{};
  uint64_t stamp_ = 0;
};

}  // namespace palletizer

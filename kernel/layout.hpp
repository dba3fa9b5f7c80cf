// The boxes on one pallet, and the rules that the next one must pass.
#pragma once

#include <memory>

#include "loads.hpp"

namespace palletizer {

class Layout {
 public:
  explicit Layout(const Problem& p)
      : problem_(std::make_shared<Problem>(p)), loads_(p.tilt) {}

  const Problem& problem() const { return *problem_; }
  const Loads& loads() const { return loads_; }
  vector<Move> boxes;
  double weight = 0, volume = 0;
  Size extent{0, 0, 0};

  int resting_height(Rect base) const {
    int z = 0;
    for (const Move& b : boxes) z = max(z, b.base().overlaps(base) ? b.top() : 0);
    return z;
  }

  bool can_carry(const Item& item) const {
    return weight + item.weight <= problem_->max_weight + 1e-7;
  }

  // The first and last position along an axis that keep the centre of gravity in its zone.
  std::array<int, 2> balanced(const Item& item, int axis, int edge) const {
    const Problem& p = *problem_;
    if (item.weight <= 0 || p.cog_zone >= 1) return {-kFar, kFar};
    const double limit = p.cog_zone * (weight + item.weight + p.pallet_weight) + 1e-7;
    const auto at = [&](double moment) {
      const double position = (((moment - moment_[axis]) / item.weight + 1) * p.size[axis] - edge);
      return clamp<double>(position / 2, -kFar, kFar);
    };
    return {int(std::ceil(at(-limit))), int(std::floor(at(limit)))};
  }

  // `carried` is the area of the contacts, and `hull` the rectangle round them.
  Refusal supported(Rect base, double carried, Rect hull) const {
    if (carried < (problem_->min_support - 1e-9) * base.area()) return Refusal::support;
    const double e = problem_->max_overhang + 1e-9;
    const bool within = max(hull.x0 - base.x0, base.x1 - hull.x1) <= e * base.length() &&
                        max(hull.y0 - base.y0, base.y1 - hull.y1) <= e * base.width();
    return within ? Refusal::none : Refusal::overhang;
  }

  // Find where the gripper holds the box: centred, or else flush with one or two of its edges.
  Refusal grip(const Move& m, std::array<int, 2>& offset) const {
    const Problem& p = *problem_;
    const int gx = m.dx >= m.dy ? p.gripper_length : p.gripper_width;
    const int gy = m.dx >= m.dy ? p.gripper_width : p.gripper_length;
    const int sx = max(0, gx - m.dx) / 2, sy = max(0, gy - m.dy) / 2;
    constexpr int kShifts[9][2] = {{0, 0}, {1, 0},  {0, 1},  {-1, 0}, {0, -1},
                                   {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    Refusal found = Refusal::reach;
    for (const auto& shift : kShifts) {
      if ((shift[0] && !sx) || (shift[1] && !sy)) continue;
      offset = {shift[0] * sx, shift[1] * sy};
      // In half millimetres, so that centres are whole.
      const int x = 2 * (m.x + offset[0]) + m.dx, y = 2 * (m.y + offset[1]) + m.dy;
      const double ax = x / 2.0 - p.shoulder[0], ay = y / 2.0 - p.shoulder[1];
      const double az = m.top() - p.shoulder[2];
      if (p.reach && ax * ax + ay * ay + az * az > double(p.reach) * p.reach) continue;
      found = Refusal::gripper;
      const Rect tool{x - gx, y - gy, x + gx, y + gy};
      const auto hits = [&](const Move& b) {
        return b.top() > m.top() &&
               tool.overlaps({2 * b.x, 2 * b.y, 2 * (b.x + b.dx), 2 * (b.y + b.dy)});
      };
      if (!gx || std::none_of(boxes.begin(), boxes.end(), hits)) return Refusal::none;
    }
    return found;
  }

  // The first rule that the move breaks.
  Refusal check(const Move& m, const Item& item) {
    const Problem& p = *problem_;
    if (!can_carry(item)) return Refusal::weight;
    const Rect base = m.base();
    if (!Rect{0, 0, p.size[0], p.size[1]}.holds(base) || m.top() > p.size[2]) return Refusal::room;
    const Rect spaced{base.x0 - p.gap, base.y0 - p.gap, base.x1 + p.gap, base.y1 + p.gap};
    if (resting_height(spaced) > m.z || (m.z && resting_height(base) != m.z)) return Refusal::room;
    const auto xs = balanced(item, 0, m.dx), ys = balanced(item, 1, m.dy);
    if (m.x < xs[0] || m.x > xs[1] || m.y < ys[0] || m.y > ys[1]) return Refusal::centre_of_gravity;
    const vector<Support>& below = supports(m);
    double carried = 0;
    Rect hull = kNowhere;
    for (const Support& s : below) carried += s.area.area(), hull = hull.join(s.area);
    if (const Refusal r = supported(base, carried, hull); r != Refusal::none) return r;
    for (const Move& u : p.unreachable)
      if (std::abs(2 * (m.x - u.x) + m.dx - u.dx) <= u.dx &&
          std::abs(2 * (m.y - u.y) + m.dy - u.dy) <= u.dy &&
          std::abs(2 * (m.z - u.z) + m.dz - u.dz) <= u.dz)
        return Refusal::unreachable;
    std::array<int, 2> offset;
    if (const Refusal r = grip(m, offset); r != Refusal::none) return r;
    return loads_.add(m, item, below, false);
  }

  // The move must rest on the deck or on a box; it need not pass the other rules.
  void add(const Move& m, const Item& item) {
    loads_.add(m, item, supports(m), true);
    boxes.push_back(m);
    weight += item.weight;
    volume += m.volume();
    moment_[0] += item.weight * ((2.0 * m.x + m.dx) / problem_->size[0] - 1);
    moment_[1] += item.weight * ((2.0 * m.y + m.dy) / problem_->size[1] - 1);
    extent = {max(extent[0], m.x + m.dx), max(extent[1], m.y + m.dy), max(extent[2], m.top())};
  }

 private:
  const vector<Support>& supports(const Move& m) const {
    thread_local vector<Support> found;
    found.clear();
    if (m.z == 0) found.push_back({-1, m.base(), 0});
    for (size_t i = 0; i < boxes.size(); ++i)
      if (unsigned(m.z - boxes[i].top()) <= unsigned(problem_->tolerance) &&
          boxes[i].base().overlaps(m.base()))
        found.push_back({int(i), boxes[i].base().meet(m.base()), m.z - boxes[i].top()});
    return found;
  }

  std::shared_ptr<const Problem> problem_;
  Loads loads_;
  double moment_[2] = {0, 0};  // kg, with the deck's half edge as the lever's unit
};

}  // namespace palletizer

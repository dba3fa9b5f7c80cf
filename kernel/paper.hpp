// The paper's point strategy.
#pragma once

#include <optional>
#include <tuple>

#include "layout.hpp"

namespace palletizer {

class PaperPoints {
 public:
  explicit PaperPoints(const Problem& p) : layout(p), points_{{{0, 0, 0}, p.size, 0}} {}

  Layout layout;
  Refusal refusal = Refusal::none;  // what blocked the last box that found no point

  // The best point by priority, then fitness, in one orientation or (turn < 0) in any.
  std::optional<Move> choose(const Item& item, int turn) {
    thread_local vector<std::pair<int, Move>> ranked;
    ranked.clear();
    refusal = layout.can_carry(item) ? Refusal::room : Refusal::weight;
    Size s;
    for (int t = max(turn, 0); t < (turn < 0 ? 6 : turn + 1); ++t)
      for (const auto& [at, space, axis] : points_)
        if (item.turned(t, s) && s[0] <= space[0] && s[1] <= space[1] && s[2] <= space[2]) {
          Move m{at[0], at[1], at[2], s[0], s[1], s[2], 0, item.kind, t};
          if (layout.resting_height(m.base()) != m.z) continue;
          m.score = fitness(m);
          ranked.emplace_back(axis, m);
        }
    std::sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
      const Move &m = a.second, &n = b.second;
      return std::tie(a.first, m.score, m.z, m.y, m.x, m.turn) <
             std::tie(b.first, n.score, n.z, n.y, n.x, n.turn);
    });
    for (const auto& [axis, m] : ranked) {
      const Refusal found = layout.check(m, item);
      if (found == Refusal::none) return m;
      refusal = max(refusal, found);
    }
    return std::nullopt;
  }

  // A box uses up its point and makes three more.
  void add(const Move& m, const Item& item) {
    const Problem& p = layout.problem();
    Size s{p.size[0] - m.x, p.size[1] - m.y, p.size[2] - m.z};
    for (const Point& point : points_)
      if (point.at == Size{m.x, m.y, m.z}) s = point.space;
    layout.add(m, item);
    const int dx = m.dx + p.gap, dy = m.dy + p.gap;
    const int wide_x = min<int>(p.size[0] - m.x, m.dx * (1 + p.max_overhang));
    const int wide_y = min<int>(p.size[1] - m.y, m.dy * (1 + p.max_overhang));
    const auto covered = [&](const Point& point) { return m.base().overlaps(point.spot()); };
    points_.erase(std::remove_if(points_.begin(), points_.end(), covered), points_.end());
    for (const Point& point : {Point{{m.x + dx, m.y, m.z}, {s[0] - dx, s[1], s[2]}, 0},
                               Point{{m.x, m.y + dy, m.z}, {s[0], s[1] - dy, s[2]}, 1},
                               Point{{m.x, m.y, m.top()}, {wide_x, wide_y, s[2] - m.dz}, 2}}) {
      // A false point is covered, or hangs in the air.
      const int above = point.at[2] - layout.resting_height(point.spot());
      const bool roomy = *std::min_element(point.space.begin(), point.space.end()) > 0;
      if (roomy && above >= 0 && above <= p.tolerance) points_.push_back(point);
    }
  }

  vector<Size> points() const {
    vector<Size> found;
    for (const Point& point : points_) found.push_back(point.at);
    return found;
  }

 private:
  struct Point {
    Size at, space;
    int axis;  // along which it was made; x comes before y, and y before z
    Rect spot() const { return {at[0], at[1], at[0] + 1, at[1] + 1}; }
  };

  // (s_t - s_T) / (s_t N), over the left, back and bottom faces. The deck's edges count as touch.
  float fitness(const Move& m) const {
    const Problem& p = layout.problem();
    const double faces[3] = {double(m.dy) * m.dz, double(m.dx) * m.dz, double(m.dx) * m.dy};
    double touch[3] = {m.x ? 0 : faces[0], m.y ? 0 : faces[1], m.z ? 0 : faces[2]};
    for (const Move& b : layout.boxes) {
      const Rect r = b.base().meet(m.base());
      const double x = max(0, r.length()), y = max(0, r.width());
      const double z = max(0, min(b.top(), m.top()) - max(b.z, m.z));
      if (b.x + b.dx + p.gap == m.x) touch[0] += y * z;
      if (b.y + b.dy + p.gap == m.y) touch[1] += x * z;
      if (b.top() <= m.z && m.z - b.top() <= p.tolerance) touch[2] += x * y;
    }
    const double whole = faces[0] + faces[1] + faces[2];
    const int touching = max(1, (touch[0] > 0) + (touch[1] > 0) + (touch[2] > 0));
    return (whole - touch[0] - touch[1] - touch[2]) / (whole * touching);
  }

  vector<Point> points_;
};

}  // namespace palletizer

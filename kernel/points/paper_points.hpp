// The paper's point strategy.
#pragma once

#include <optional>
#include <tuple>

#include "../layout.hpp"

namespace palletizer {

constexpr int kAnyTurn = -1;

class PaperPoints {
 public:
  explicit PaperPoints(std::shared_ptr<const Rulebook> rulebook)
      : layout(std::move(rulebook)), points_{{{0, 0, 0}, layout.problem().size, 0}} {}

  Layout layout;
  Refusal refusal = Refusal::none;  // what blocked the last box that found no point

  // The best point by priority, then fitness, in one orientation or in any.
  std::optional<Move> choose(const Item& item, int turn) {
    refusal = layout.can_carry(item) ? kRefusedBy<Room> : kRefusedBy<MaxWeight>;
    for (const Candidate& candidate : ranked(item, turn)) {
      const Refusal found = layout.check(candidate.move, item);
      if (found == Refusal::none) {
        return candidate.move;
      }
      refusal = max(refusal, found);
    }
    return std::nullopt;
  }

  // A box uses up its point and makes three more.
  void add(const Move& move, const Item& item) {
    const std::array<Point, 3> made = points_round(move);
    layout.add(move, item);
    const auto covered = [&](const Point& point) { return move.base().overlaps(point.spot()); };
    points_.erase(std::remove_if(points_.begin(), points_.end(), covered), points_.end());
    for (const Point& point : made) {
      if (is_usable(point)) {
        points_.push_back(point);
      }
    }
  }

  vector<Size> points() const {
    vector<Size> found;
    for (const Point& point : points_) {
      found.push_back(point.at);
    }
    return found;
  }

 private:
  struct Point {
    Size at;
    Size space;
    int axis;  // along which it was made; x comes before y, and y before z

    Rect spot() const { return {at[0], at[1], at[0] + 1, at[1] + 1}; }

    bool has_room_for(Size size) const {
      return size[0] <= space[0] && size[1] <= space[1] && size[2] <= space[2];
    }
  };

  struct Candidate {
    int priority;
    Move move;

    auto rank() const { return std::tie(priority, move.score, move.z, move.y, move.x, move.turn); }
    bool operator<(const Candidate& other) const { return rank() < other.rank(); }
  };

  // The moves that have room, best first. The list lasts until this thread's next call.
  const vector<Candidate>& ranked(const Item& item, int wanted_turn) const {
    thread_local vector<Candidate> candidates;
    candidates.clear();
    for (int turn = 0; turn < kTurns; ++turn) {
      if (wanted_turn == kAnyTurn || turn == wanted_turn) {
        add_candidates(item, turn, candidates);
      }
    }
    std::sort(candidates.begin(), candidates.end());
    return candidates;
  }

  void add_candidates(const Item& item, int turn, vector<Candidate>& candidates) const {
    const std::optional<Size> size = item.turned(turn);
    if (!size) {
      return;
    }
    const auto [dx, dy, dz] = *size;
    for (const Point& point : points_) {
      Move move{point.at[0], point.at[1], point.at[2], dx, dy, dz, 0, item.kind, turn};
      if (point.has_room_for(*size) && layout.resting_height(move.base()) == move.z) {
        move.score = fitness(move);
        candidates.push_back({point.axis, move});
      }
    }
  }

  // Beside the box along x and along y, and on top of it, where the overhang widens the space.
  std::array<Point, 3> points_round(const Move& move) const {
    const Problem& problem = layout.problem();
    const auto [length, width, height] = space_at(move);
    const int dx = move.dx + problem.gap;
    const int dy = move.dy + problem.gap;
    const double widened = 1 + layout.rule<MaxOverhang>().share;
    const int top_length = min<int>(problem.size[0] - move.x, move.dx * widened);
    const int top_width = min<int>(problem.size[1] - move.y, move.dy * widened);
    return {Point{{move.x + dx, move.y, move.z}, {length - dx, width, height}, 0},
            Point{{move.x, move.y + dy, move.z}, {length, width - dy, height}, 1},
            Point{{move.x, move.y, move.top()}, {top_length, top_width, height - move.dz}, 2}};
  }

  // That of the box's point. A box that someone else placed has the rest of the pallet.
  Size space_at(const Move& move) const {
    const Size pallet = layout.problem().size;
    Size space{pallet[0] - move.x, pallet[1] - move.y, pallet[2] - move.z};
    for (const Point& point : points_) {
      if (point.at == Size{move.x, move.y, move.z}) {
        space = point.space;
      }
    }
    return space;
  }

  // A false point has no space, is covered, or hangs in the air.
  bool is_usable(const Point& point) const {
    const int above = point.at[2] - layout.resting_height(point.spot());
    return point.has_room_for({1, 1, 1}) && above >= 0 && above <= layout.problem().tolerance;
  }

  // (s_t - s_T) / (s_t N), over the left, back and bottom faces. The deck's edges count as touch.
  float fitness(const Move& move) const {
    const Problem& problem = layout.problem();
    const double left_face = double(move.dy) * move.dz;
    const double back_face = double(move.dx) * move.dz;
    const double bottom_face = double(move.dx) * move.dy;
    double left = move.x == 0 ? left_face : 0;
    double back = move.y == 0 ? back_face : 0;
    double bottom = move.z == 0 ? bottom_face : 0;
    for (const Move& box : layout.boxes()) {
      const Rect shared = box.base().meet(move.base());
      const double x = max(0, shared.length());
      const double y = max(0, shared.width());
      const double z = max(0, min(box.top(), move.top()) - max(box.z, move.z));
      if (box.x + box.dx + problem.gap == move.x) {
        left += y * z;
      }
      if (box.y + box.dy + problem.gap == move.y) {
        back += x * z;
      }
      if (box.top() <= move.z && move.z - box.top() <= problem.tolerance) {
        bottom += x * y;
      }
    }
    const double whole = left_face + back_face + bottom_face;
    const int touching = max(1, (left > 0) + (back > 0) + (bottom > 0));
    return (whole - left - back - bottom) / (whole * touching);
  }

  vector<Point> points_;
};

}  // namespace palletizer

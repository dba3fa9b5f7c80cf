// The paper's point strategy.
#pragma once

#include <optional>
#include <tuple>

#include "../layout.hpp"

namespace palletizer {

constexpr int kAnyTurn = -1;

class PaperPoints {
 public:
  explicit PaperPoints(std::shared_ptr<const Rulebook> rulebook) : layout(std::move(rulebook)) {
    const Rect deck = layout.problem().deck;
    points_.push_back({deck.x0, deck.y0, 0});
  }

  Layout layout;
  Refusal refusal = Refusal::none;  // what blocked the last box that found no point

  // The first move by `Candidate::rank` that keeps the rules, in one orientation or in any.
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

  // A box uses up its point and makes three more: beside it along x and along y, and on top.
  void add(const Move& move, const Item& item) {
    layout.add(move, item);
    const auto covered = [&](const Point& point) { return move.base().overlaps(spot(point)); };
    points_.erase(std::remove_if(points_.begin(), points_.end(), covered), points_.end());
    const int gap = layout.problem().gap;
    for (const Point& point :
         {Point{move.x + move.dx + gap, move.y, move.z},
          Point{move.x, move.y + move.dy + gap, move.z}, Point{move.x, move.y, move.top()}}) {
      if (!is_false(point) && std::find(points_.begin(), points_.end(), point) == points_.end()) {
        points_.push_back(point);
      }
    }
  }

  const vector<Size>& points() const { return points_; }

 private:
  using Point = Size;

  struct Candidate {
    Move move;
    int stack_height;  // with this move made
    double waste;

    // The stack rises as little as it can, and fills from the bottom. Between points that are as
    // low and as fit, a row along x is finished before the next one along y.
    auto rank() const {
      return std::tie(stack_height, move.z, move.score, move.y, move.x, waste, move.turn);
    }
    bool operator<(const Candidate& other) const { return rank() < other.rank(); }
  };

  static Rect spot(const Point& point) { return {point[0], point[1], point[0] + 1, point[1] + 1}; }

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
    for (const auto& [x, y, z] : points_) {
      Move move{x, y, z, dx, dy, dz, 0, item.kind, turn};
      if (is_inside(move.base(), move.top()) && layout.resting_height(move.base()) == z) {
        move.score = fitness(move);
        candidates.push_back({move, max(layout.extent()[2], move.top()), waste(move)});
      }
    }
  }

  bool is_inside(Rect base, int top) const {
    const auto [length, width, height] = layout.problem().size;
    return Rect{0, 0, length, width}.holds(base) && top <= height;
  }

  // It is outside the pallet, is covered, or hangs in the air.
  bool is_false(const Point& point) const {
    const int above = point[2] - layout.resting_height(spot(point));
    return !is_inside(spot(point), point[2] + 1) || above < 0 || above > layout.problem().tolerance;
  }

  // The floor of a point's space reaches to the next box or the pallet's edge, along x and along y.
  // It may pass the edge of what carries the point: the rules say how far a box may overhang.
  Rect space(const Move& move) const {
    const Problem& problem = layout.problem();
    Rect room{move.x, move.y, problem.size[0] + problem.gap, problem.size[1] + problem.gap};
    for (const Move& box : layout.boxes()) {
      if (box.top() <= move.z) {
        continue;
      }
      const Rect shared = box.base().meet(move.base());
      if (shared.width() > 0 && box.x > move.x) {
        room.x1 = min(room.x1, box.x);
      }
      if (shared.length() > 0 && box.y > move.y) {
        room.y1 = min(room.y1, box.y);
      }
    }
    return room;
  }

  // The share of that floor that rows of such boxes, each with its gap, would leave bare.
  double waste(const Move& move) const {
    const Rect room = space(move);
    const int gap = layout.problem().gap;
    const int length = room.length() - room.length() % (move.dx + gap);
    const int width = room.width() - room.width() % (move.dy + gap);
    return 1 - double(length) * width / room.area();
  }

  // (s_t - s_T) / (s_t N), over the left, back and bottom faces. The deck's edges count as touch.
  float fitness(const Move& move) const {
    const Problem& problem = layout.problem();
    const double left_face = double(move.dy) * move.dz;
    const double back_face = double(move.dx) * move.dz;
    const double bottom_face = double(move.dx) * move.dy;
    double left = move.x == problem.deck.x0 ? left_face : 0;
    double back = move.y == problem.deck.y0 ? back_face : 0;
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

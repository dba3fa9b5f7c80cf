// The tuned point strategy: a pallet, the boxes that wait for it, and how to go on.
#pragma once

#include <random>

#include "layout.hpp"
#include "network.hpp"
#include "scorer.hpp"
#include "surface.hpp"

namespace palletizer {

constexpr int kChoices = 8;  // moves on the roulette wheel
constexpr int kMemory = 40;  // past boxes in the outlook
constexpr int kRecord = 3 + kContext + kStackFeatures + kChoices * kMoveFeatures + kChoices;

struct Packing {
  Layout layout;
  Surface surface;
  int ceiling;
  std::shared_ptr<const Networks> networks;
  vector<Item> queue, past;
  int buffer = 1, window = 1;  // of the queue: how many may go next, how many are in sight
  int breadth = kFar;          // kinds to score, unless none of them has a place
  bool closed = false;         // the queue is all that will ever come
  Refusal refusal = Refusal::none;
  int64_t work = 0;     // a count that is roughly proportional to time, and repeatable
  // For tuning, kRecord numbers a move: the choice, the volume won, the prize, the stack's
  // features, the moves' and their scores.
  bool recorded = false;
  vector<float> record;

  Packing(const Problem& p, Size bounds, std::shared_ptr<const Networks> n)
      : layout(p), surface(bounds[0], bounds[1], p.gap), ceiling(bounds[2]), networks(n) {}

  void expect(vector<Item> waiting, vector<Item> before, int may_go, int in_sight, int kinds,
              bool last) {
    queue = std::move(waiting), past = std::move(before);
    buffer = may_go, window = in_sight, breadth = kinds, closed = last;
    int edge = kFar;
    for (const auto* items : {&queue, &past})
      for (const Item& item : *items) edge = min(edge, item.narrowest());
    surface.coarsen(edge);
  }

  void add(const Move& m, const Item& item) {
    surface.add(m, layout.boxes.size());
    layout.add(m, item);
    work += surface.spaces.size() / 2 + layout.boxes.size() / 4;
  }

  void apply(const Move& m) {
    add(m, queue.at(m.slot));
    if (!closed) past.push_back(queue[m.slot]);
    queue.erase(queue.begin() + m.slot);
  }

  // The fittest moves that break no rule, best first. Stability is costly, so it is checked last.
  vector<Move> best_moves(int wanted, bool thorough = false) {
    return queue.empty() ? vector<Move>{} : scorer().best_moves(*this, wanted, thorough);
  }

  // The volume that the pallet is expected to hold in the end.
  double value() { return queue.empty() ? layout.volume : scorer().value(*this); }

  // Make up to `steps` moves: the fittest, or by roulette when `heat` is above zero.
  void play(int steps, float heat, uint32_t seed) {
    std::minstd_rand random(uint64_t(seed) * 0x9E3779B97F4A7C15ull >> 33);
    for (; steps > 0; --steps) {
      const vector<Move> moves = best_moves(heat > 0 ? kChoices : 1);
      if (moves.empty()) return;
      size_t pick = 0;
      if (heat > 0) {
        std::array<float, kChoices> wheel;
        float sum = 0;
        for (size_t i = 0; i < moves.size(); ++i)
          wheel[i] = sum += std::exp((moves[i].score - moves[0].score) / heat);
        const float ball = sum * random() / random.max();
        while (pick + 1 < moves.size() && wheel[pick] < ball) ++pick;
      }
      if (recorded) scorer().write_down(*this, moves, pick);
      apply(moves[pick]);
    }
  }
};

}  // namespace palletizer

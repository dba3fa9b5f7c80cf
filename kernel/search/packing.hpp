// The tuned point strategy: a pallet, the boxes that wait for it, and how to go on.
#pragma once

#include "../layout.hpp"
#include "../network/network.hpp"
#include "../points/surface.hpp"
#include "../scoring/scorer.hpp"
#include "../stack/reserves.hpp"
#include "trails.hpp"

namespace palletizer {

constexpr int kMemory = 40;  // past boxes in the outlook
// Until so many have come, the next may well be far larger than any of them.
constexpr size_t kFirstBoxes = 8;

// At an `interlock` of 1, a box that ties is worth this share of its volume more, and is this much
// fitter.
constexpr double kTieBonus = 0.25;
constexpr float kTieFitness = 2;

// What a decision may know of the queue, and choose from it.
struct Sight {
  int buffer = 1;       // how many may go next
  int window = 1;       // how many are in sight
  int breadth = kFar;   // how many kinds are scored, unless none of them has a place
  bool closed = false;  // the queue is all that will ever come
  float interlock = 0;  // the setting: how much it is worth that a box ties others
};

struct Packing {
  // `bounds` is the part of the pallet that it may use.
  Packing(std::shared_ptr<const Rulebook> rulebook, Size bounds,
          std::shared_ptr<const Networks> networks)
      : layout(std::move(rulebook)),
        surface(bounds[0], bounds[1], layout.problem().gap),
        ceiling(bounds[2]),
        networks(std::move(networks)) {}

  Layout layout;
  Surface surface;
  int ceiling;
  std::shared_ptr<const Networks> networks;
  std::shared_ptr<Trails> trails;  // that it follows, if any
  vector<Item> queue;
  vector<Item> past;
  Sight sight;
  Refusal refusal = Refusal::none;  // what blocked the boxes, after `best_moves` found nothing
  int64_t work = 0;                 // a count that is roughly proportional to time, and repeatable
  bool recording = false;           // for tuning
  vector<Record> records;

  int choices() const { return min<int>(sight.buffer, queue.size()); }
  int in_sight() const { return min<int>(sight.window, queue.size()); }

  // Set the queue, and forget for good the spaces too narrow for the boxes known.
  void expect(const vector<Item>& waiting, const Sight& new_sight) {
    queue = waiting;
    sight = new_sight;
    int narrowest = kFar;
    for (const vector<Item>* items : {&queue, &past}) {
      for (const Item& item : *items) {
        narrowest = min(narrowest, item.narrowest());
      }
    }
    surface.coarsen(narrowest);
  }

  void add(const Move& move, const Item& item) {
    surface.add(move, layout.boxes().size());
    layout.add(move, item);
    work += surface.spaces.size() / 2 + layout.boxes().size() / 4;
  }

  // Add a box that was not in the queue, as the last that came.
  void receive(const Move& move, const Item& item) {
    add(move, item);
    if (past.size() >= kMemory) {
      past.erase(past.begin());
    }
    past.push_back(item);
  }

  // Add the box that `move.slot` names, and take it from the queue.
  void apply(const Move& move) {
    add(move, queue.at(move.slot));
    if (trails) {
      premium_ += (trails->of(queue[move.slot].kind).worth - 1.0) * move.volume();
    }
    if (!sight.closed) {
      past.push_back(queue[move.slot]);
    }
    queue.erase(queue.begin() + move.slot);
  }

  Refusal check(const Move& move, const Item& item) {
    work += (4 + layout.boxes().size() / 8) * (layout.problem().tilt > 0 ? 2 : 1);
    return layout.check(move, item);
  }

  // The fittest moves that break no rule, best first. Stability is costly, so it is checked last.
  // A `thorough` search adds unfit moves and a grid of points.
  vector<Move> best_moves(int wanted, bool thorough = false) {
    return queue.empty() ? vector<Move>{} : scorer().best_moves(*this, wanted, thorough);
  }

  // The same, but a ceiling that is under the pallet's limit rises until some box has a place.
  vector<Move> best_moves_by_degrees(int wanted) {
    const int limit = layout.problem().size[2];
    vector<Move> moves = best_moves(wanted);
    for (int rise = 1 + ceiling / 25; moves.empty() && ceiling < limit; rise += rise / 2) {
      ceiling = min(limit, ceiling + rise);
      moves = best_moves(wanted);
    }
    return moves;
  }

  // Search thoroughly before calling a pallet full.
  vector<Move> fittest_moves(int wanted) {
    const vector<Move> moves = best_moves_by_degrees(wanted);
    return moves.empty() ? best_moves(wanted, true) : moves;
  }

  // Its volume, with a bonus for the boxes that tie and for those that the trails hold dear.
  double worth() const { return layout.volume() + premium_ + tie_bonus() * layout.tied_volume(); }
  double tie_bonus() const { return kTieBonus * sight.interlock; }

  // The worth that the pallet is expected to have in the end.
  double value() { return queue.empty() ? worth() : scorer().value(*this); }

  // Nothing, if no free space has room for the move and something to stand on.
  std::optional<Explanation> explain(const Move& move) { return scorer().explain(*this, move); }

  // A copy, whose work begins with that of making it.
  std::shared_ptr<Packing> fork() const {
    auto copy = std::make_shared<Packing>(*this);
    copy->work = copying_work();
    return copy;
  }

  // The same, but it lasts only until this thread's next draft, and so can reuse its memory.
  Packing& draft() const {
    thread_local std::optional<Packing> copy;
    copy = *this;
    copy->work = copying_work();
    return *copy;
  }

 private:
  int64_t copying_work() const { return 10 + (layout.boxes().size() + queue.size()) / 8; }

  double premium_ = 0;
};

}  // namespace palletizer

// The tuned point strategy: a pallet, the boxes that wait for it, and how to go on.
#pragma once

#include <random>

#include "features.hpp"
#include "network.hpp"

namespace palletizer {

struct Networks {
  Networks(const vector<float>& fitness_weights, const vector<float>& value_weights)
      : fitness(fitness_weights, kContext + kMoveFeatures),
        value(value_weights, kContext + kStackFeatures) {}
  Network fitness, value;
};

// The logarithms of the colony's pheromones, which are added to the fitness.
struct Trail {
  int kinds = 0;
  vector<float> follows, turns;  // by kind before (last row: none) and kind; by kind and turn
};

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
  int last_kind = -1;          // of the last box taken from the queue
  Refusal refusal = Refusal::none;
  int64_t work = 0;     // a count that is roughly proportional to time, and repeatable
  vector<float> record;  // for tuning: kRecord numbers a move

  Packing(const Problem& p, Size bounds, std::shared_ptr<const Networks> n)
      : layout(p), surface(bounds[0], bounds[1], p.gap), ceiling(bounds[2]), networks(n) {}

  void add(const Move& m, const Item& item) {
    surface.add(m, layout.boxes.size());
    layout.add(m, item);
    work += surface.spaces.size() / 2 + layout.boxes.size() / 4;
  }

  void apply(const Move& m) {
    add(m, queue.at(m.slot));
    last_kind = queue[m.slot].kind;
    if (!closed) past.push_back(queue[m.slot]);
    queue.erase(queue.begin() + m.slot);
  }

  // The fittest moves that break no rule, best first. Stability is costly, so it is checked last.
  vector<Move> best_moves(int wanted, const Trail* trail = nullptr, bool thorough = false) {
    if (queue.empty()) return {};
    Scratch& s = look();
    s.view.points.thorough = thorough, s.view.points.refusal = Refusal::weight;
    Network::Layer shared = networks->fitness.biases();
    networks->fitness.feed(shared, s.view.context.data(), 0, kContext);
    s.spots.clear(), s.features.clear(), s.kinds.clear(), s.chosen.clear();
    vector<Move> found;
    const int choices = min<int>(buffer, queue.size());
    for (int slot = 0; slot < choices && found.empty();) {
      s.ranked.clear();
      for (int scored = 0; slot < choices && scored < breadth; ++slot) {
        if (std::find(s.kinds.begin(), s.kinds.end(), queue[slot].kind) != s.kinds.end()) continue;
        s.kinds.push_back(queue[slot].kind);
        scored += score(slot, shared, trail, s);
      }
      std::make_heap(s.ranked.begin(), s.ranked.end());
      for (auto end = s.ranked.end(); end != s.ranked.begin() && int(found.size()) < wanted; --end) {
        std::pop_heap(s.ranked.begin(), end);
        const int index = -end[-1].second;
        const Move& m = s.spots[index].move;
        if (!thorough && !found.empty() && m.score < found[0].score - kHopeless) break;
        const Refusal r = layout.check(m, queue[m.slot]);
        work += (2 + layout.boxes.size() / 6) * (layout.problem().tilt > 0 ? 2 : 1);
        if (r == Refusal::none) found.push_back(m), s.chosen.push_back(index);
        s.view.points.refusal = max(s.view.points.refusal, r);
      }
    }
    refusal = s.view.points.refusal;
    work += std::exchange(s.view.points.work, 0);
    return found;
  }

  // The volume that the pallet is expected to hold in the end.
  double value() {
    if (queue.empty()) return layout.volume;
    View& view = look().view;
    Network::Layer sums = networks->value.biases();
    networks->value.feed(sums, view.context.data(), 0, kContext);
    networks->value.feed(sums, view.describe_stack().data(), kContext, kStackFeatures);
    work += std::exchange(view.points.work, 0);
    return layout.volume + view.prize * networks->value.finish(sums);
  }

  // Make up to `steps` moves: the fittest, or by roulette when `heat` is above zero.
  // Returns false if the pallet or the queue ends first.
  bool play(int steps, float heat, uint32_t seed, const Trail* trail, bool recorded) {
    std::minstd_rand random(uint64_t(seed) * 0x9E3779B97F4A7C15ull >> 33);
    for (; steps > 0; --steps) {
      const vector<Move> moves = best_moves(heat > 0 ? kChoices : 1, trail);
      if (moves.empty()) return false;
      size_t pick = 0;
      if (heat > 0) {
        std::array<float, kChoices> wheel;
        float sum = 0;
        for (size_t i = 0; i < moves.size(); ++i)
          wheel[i] = sum += std::exp((moves[i].score - moves[0].score) / heat);
        const float ball = sum * random() / random.max();
        while (pick + 1 < moves.size() && wheel[pick] < ball) ++pick;
      }
      if (recorded) write_down(moves, pick);
      apply(moves[pick]);
    }
    return true;
  }

 private:
  static constexpr float kHopeless = 12;  // a move this much less fit than the best is not offered

  struct Scratch {
    View view;
    vector<const Item*> known;
    vector<Spot> spots;
    vector<MoveFeatures> features;
    vector<std::pair<float, int>> ranked;
    vector<int> kinds, chosen;
  };
  static Scratch& scratch() {
    thread_local auto one = std::make_unique<Scratch>();
    return *one;
  }

  Scratch& look() {
    Scratch& s = scratch();
    const int count = min<int>(window, queue.size());
    s.known.clear();
    for (int i = max<int>(0, past.size() - kMemory); i < int(past.size()); ++i)
      s.known.push_back(&past[i]);
    for (int i = 0; i < count; i += 1 + count / 100) s.known.push_back(&queue[i]);
    s.view.outlook.learn(s.known, layout.problem());
    s.view.points.thorough = false;
    s.view.look(layout, surface, ceiling, queue.data(), count, buffer, closed);
    work += 10 + s.known.size() / 2;
    return s;
  }

  // Rank the spots of one waiting box; false if it has none.
  bool score(int slot, const Network::Layer& shared, const Trail* trail, Scratch& s) {
    const size_t first = s.spots.size();
    s.view.points.find(queue[slot], s.spots);
    if (s.spots.size() == first) return false;
    s.view.take(queue[slot]);
    // The stack starts in the start corner, and is drawn to it afterwards.
    const float pull = layout.boxes.empty() ? 1000 : 1;
    for (size_t i = first; i < s.spots.size(); ++i) {
      Move& m = s.spots[i].move;
      s.features.push_back(s.view.describe(s.spots[i]));
      Network::Layer sums = shared;
      networks->fitness.feed(sums, s.features.back().data(), kContext, kMoveFeatures);
      m.slot = slot;
      m.score = networks->fitness.finish(sums) -
                pull * (float(m.x) / surface.deck.x1 + float(m.y) / surface.deck.y1);
      if (trail) {
        const int before = last_kind < 0 ? trail->kinds : last_kind;
        m.score += trail->follows.at(before * trail->kinds + m.kind) +
                   trail->turns.at(m.kind * 6 + m.turn);
      }
      s.ranked.emplace_back(m.score, -int(i));
    }
    work += (s.spots.size() - first) * (5 + surface.faces.size() / 32);
    return true;
  }

  // The choice, the volume won, the prize, the stack's features, the moves' and their scores.
  void write_down(const vector<Move>& moves, int pick) {
    Scratch& s = scratch();
    const double whole = surface.deck.area() * ceiling;
    record.resize(record.size() + kRecord);
    float* out = &record[record.size() - kRecord];
    *out++ = pick, *out++ = moves[pick].volume() / whole, *out++ = s.view.prize / whole;
    out = std::copy_n(s.view.context.data(), kContext, out);
    out = std::copy_n(s.view.describe_stack().data(), kStackFeatures, out);
    float* scores = out + kChoices * kMoveFeatures;
    std::fill_n(scores, kChoices, -1e9f);
    for (size_t i = 0; i < moves.size(); ++i) {
      out = std::copy_n(s.features[s.chosen[i]].data(), kMoveFeatures, out);
      scores[i] = moves[i].score;
    }
  }
};

}  // namespace palletizer

// Ranks moves and values stacks with the two networks.
#pragma once

#include "move_features.hpp"
#include "stack_features.hpp"

namespace WIDE {

// Add each input, times its row of weights, to each unit's sum.
template <int kUnits>
void accumulate(Lanes* sums, const float* weights, const Lanes* inputs, int count) {
  for (int first = 0; first < kUnits; first += 8) {
    Lanes total[8];
    for (int j = 0; j < 8; ++j) total[j] = sums[first + j];
    for (int i = 0; i < count; ++i)
      for (int j = 0; j < 8; ++j) total[j] += inputs[i] * weights[i * kUnits + first + j];
    for (int j = 0; j < 8; ++j) sums[first + j] = total[j];
  }
}

// The network's output in each lane. `first` holds the biases and the inputs that lanes share.
inline Lanes output(const Network& network, const Network::Layer& first, const Lanes* inputs,
                    int count) {
  constexpr int kFirst = Network::kFirst, kSecond = Network::kSecond;
  Lanes one[kFirst], two[kSecond];
  for (int j = 0; j < kFirst; ++j) one[j] = all(first[j]);
  accumulate<kFirst>(one, network.row(kContext), inputs, count);
  for (Lanes& unit : one) unit = most(unit, 0);
  const float *second = network.second(), *last = second + (kFirst + 1) * kSecond;
  for (int j = 0; j < kSecond; ++j) two[j] = all(second[kFirst * kSecond + j]);
  accumulate<kSecond>(two, second, one, kFirst);
  Lanes sum = all(last[kSecond]);
  for (int j = 0; j < kSecond; ++j) sum += most(two[j], 0) * last[j];
  return sum;
}

class WideScorer : public Scorer {
 public:
  vector<Move> best_moves(Packing& at, int wanted, bool thorough) override {
    view_.look(at);
    view_.points.refusal = Refusal::weight;
    Network::Layer shared = at.networks->fitness.biases();
    at.networks->fitness.feed(shared, view_.context.data(), 0, kContext);
    kinds_.clear(), chosen_.clear();
    vector<Move> found;
    const int choices = min<int>(at.buffer, at.queue.size());
    for (int slot = 0; slot < choices && found.empty();) {
      int offered = 0;
      for (; slot < choices && offered < at.breadth; ++slot) {
        if (std::find(kinds_.begin(), kinds_.end(), at.queue[slot].kind) != kinds_.end()) continue;
        kinds_.push_back(at.queue[slot].kind);
        if (int(offers_.size()) == offered) offers_.emplace_back();
        offers_[offered].slot = slot;
        offered += score(at, offers_[offered], shared, thorough);
      }
      while (offered && int(found.size()) < wanted) {
        Offer& offer = *std::max_element(offers_.begin(), offers_.begin() + offered);
        if (!thorough && !found.empty() && offer.best < found[0].score - kHopeless) break;
        if (offer.best == kTaken) break;
        const unsigned row = offer.best_row;
        const Move m = offer.take(at.queue[offer.slot].kind);
        const Refusal r = at.layout.check(m, at.queue[m.slot]);
        at.work += (4 + at.layout.boxes.size() / 8) * (at.layout.problem().tilt > 0 ? 2 : 1);
        if (r == Refusal::none) found.push_back(m), chosen_.emplace_back(&offer, row);
        view_.points.refusal = max(view_.points.refusal, r);
      }
    }
    at.refusal = view_.points.refusal;
    at.work += std::exchange(view_.points.work, 0);
    return found;
  }

  double value(Packing& at) override {
    view_.look(at);
    const StackFeatures features = stacks_.describe(view_);
    // The network has only been shown pallets that go on.
    bool goes_on = features[StackDescriber::kNextHasSpot];
    const int choices = min({at.buffer, at.breadth, view_.in_sight});
    for (int slot = 1; !goes_on && slot < choices; ++slot) {
      view_.points.find(at.queue[slot], spots_);
      goes_on = spots_.rows;
    }
    at.work += std::exchange(view_.points.work, 0);
    if (!goes_on && min<int>(at.buffer, at.queue.size()) <= at.breadth) return at.layout.volume;
    const Network& network = at.networks->value;
    Network::Layer sums = network.biases();
    network.feed(sums, view_.context.data(), 0, kContext);
    network.feed(sums, features.data(), kContext, kStackFeatures);
    return at.layout.volume + view_.prize * output(network, sums, nullptr, 0)[0];
  }

  void write_down(Packing& at, const vector<Move>& moves, int pick) override {
    const double whole = at.surface.deck.area() * at.ceiling;
    at.record.resize(at.record.size() + kRecord);
    float* out = &at.record[at.record.size() - kRecord];
    *out++ = pick, *out++ = moves[pick].volume() / whole, *out++ = view_.prize / whole;
    out = std::copy_n(view_.context.data(), kContext, out);
    out = std::copy_n(stacks_.describe(view_).data(), kStackFeatures, out);
    float* scores = out + kChoices * kMoveFeatures;
    for (size_t i = 0; i < kChoices; ++i) scores[i] = i < moves.size() ? moves[i].score : -1e9f;
    for (const auto& [offer, row] : chosen_)
      for (const Lanes& feature : offer->features[row / kLanes].values)
        *out++ = feature[row % kLanes];
    view_.points.work = 0;
  }

 private:
  static constexpr float kHopeless = 12;  // a move this much less fit than the best is not offered
  static constexpr float kMust = 1000, kTaken = -1e30f;
  // Until so many have come, the next may well be far larger than any of them.
  static constexpr size_t kFirstBoxes = 8;

  // The spots of one waiting box.
  struct Offer {
    int slot;
    Table<Spots> spots;
    vector<MoveFeatures> features;  // of each block while tuning, and otherwise of the last
    float best;                     // score, of those not yet taken
    unsigned best_row;
    bool operator<(const Offer& other) const { return best < other.best; }

    void find_best() {
      best = kTaken;
      for (unsigned b = 0; b < spots.blocks(); ++b)
        for (unsigned better = below(all(best), spots[b].score) & spots.live(b); better;) {
          const int i = pop(better);
          best = spots[b].score[i], best_row = b * kLanes + i;
          better &= below(all(best), spots[b].score);
        }
    }

    Move take(int kind) {
      Spots& s = spots[best_row / kLanes];
      const int i = best_row % kLanes;
      const Move m{int(s.x[i]),  int(s.y[i]), int(s.z[i]), int(s.dx[i]),   int(s.dy[i]),
                   int(s.dz[i]), slot,        kind,        int(s.turn[i]), best};
      s.score[i] = kTaken;
      find_best();
      return m;
    }
  };

  // False if the box has no spot.
  bool score(Packing& at, Offer& offer, const Network::Layer& shared, bool thorough) {
    const Item& item = at.queue[offer.slot];
    view_.points.find(item, offer.spots, thorough);
    if (!offer.spots.rows) return false;
    const MoveDescriber describer(view_, item);
    const size_t kept = at.recorded ? offer.spots.blocks() : 1;
    if (offer.features.size() < kept) offer.features.resize(kept);
    // The stack starts in the start corner, and is drawn to it afterwards.
    const float pull = at.layout.boxes.empty() ? kMust : 1;
    const bool wary = at.past.size() < kFirstBoxes && !at.layout.boxes.empty();
    for (unsigned b = 0; b < offer.spots.blocks(); ++b) {
      Spots& s = offer.spots[b];
      MoveFeatures& features = offer.features[at.recorded ? b : 0];
      describer.describe(s, offer.spots.live(b), features);
      s.score = output(at.networks->fitness, shared, features.values, kMoveFeatures) -
                pull * (s.x / float(at.surface.deck.x1) + s.y / float(at.surface.deck.y1));
      if (wary) s.score -= kMust * features.shuts_out_a_quarter();
    }
    offer.find_best();
    at.work += (offer.spots.rows + 8) * (64 + view_.faces.size()) / 48;
    return true;
  }

  View view_;
  StackDescriber stacks_;
  Table<Spots> spots_;
  vector<Offer> offers_;
  vector<int> kinds_;
  vector<std::pair<const Offer*, unsigned>> chosen_;  // the rows of the moves found
};

std::unique_ptr<Scorer> make_scorer() { return std::make_unique<WideScorer>(); }

}  // namespace WIDE

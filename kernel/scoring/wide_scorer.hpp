// Ranks moves and values stacks with the two networks, and runs the rides.
#pragma once

#include "../features/stack_features.hpp"
#include "../network/forward.hpp"
#include "../shaking/simulation.hpp"
#include "offer.hpp"

namespace WIDE {

class WideScorer : public Scorer {
 public:
  vector<Move> best_moves(Packing& at, int wanted, bool thorough) override {
    look(at);
    kinds_.clear();
    chosen_.clear();
    vector<Move> found;
    int slot = 0;
    while (found.empty() && slot < at.choices()) {
      const int offers = make_offers(at, slot, thorough);
      found = take_best(at, offers, wanted, thorough);
    }
    at.refusal = view_.points.refusal;
    at.work += std::exchange(view_.points.work, 0);
    return found;
  }

  double value(Packing& at) override {
    view_.look(at);
    const Features<StackFeature> stack = stacks_.describe(view_);
    const bool goes_on = stack[StackFeature::next_has_spot] || another_has_spot(at);
    at.work += std::exchange(view_.points.work, 0);
    // The network has only been shown pallets that go on.
    if (!goes_on && at.choices() <= at.sight.breadth) {
      return at.worth();
    }
    const Network& network = at.networks->value;
    const float share = output(network, network.sums_for(view_.context, stack), nullptr, 0)[0];
    return at.worth() + view_.prize * share;
  }

  std::optional<Explanation> explain(Packing& at, const Move& move) override {
    look(at);
    const Item& item = at.queue.at(move.slot);
    const int floor = floor_of(move, item);
    view_.points.work = 0;
    if (floor < 0) {
      return std::nullopt;
    }
    Spots spots{all(move.x),  all(move.y),  all(move.z),    all(move.dx),
                all(move.dy), all(move.dz), all(move.turn), all(floor)};
    MoveFeatures features;
    score(at, Waiting(view_, item), spots, 1, features);
    return Explanation{spots.score[0], view_.context, features.of_lane(0)};
  }

  Record record(Packing& at, const vector<Move>& moves, int pick) override {
    const double whole = at.surface.deck.area() * at.ceiling;
    Record record{};
    record.pick = pick;
    record.prize = view_.prize / whole;
    record.context = view_.context;
    record.stack = stacks_.describe(view_);
    std::fill_n(record.scores, kChoices, kNotOffered);
    for (size_t choice = 0; choice < moves.size(); ++choice) {
      const auto [offer, row] = chosen_[choice];
      record.choices[choice] = offer->features[row / kLanes].of_lane(row % kLanes);
      record.scores[choice] = moves[choice].score;
    }
    const bool ties = record.choices[pick][MoveFeature::ties];
    record.reward = moves[pick].volume() * (1 + ties * at.tie_bonus()) / whole;
    view_.points.work = 0;
    return record;
  }

  vector<Upset> take(const Ride& ride, const vector<Version>& versions) override {
    vector<Upset> upsets(versions.size());
    for (size_t first = 0; first + kLanes <= versions.size(); first += kLanes) {
      Simulation(ride, &versions[first]).run(&upsets[first]);
    }
    return upsets;
  }

 private:
  static constexpr float kHopeless = 12;  // a move this much less fit than the best is not offered
  static constexpr float kMust = 1000;    // outweighs whatever the network says
  // The fitness that it costs, at most, to lie over a box of under a third of one's own density.
  static constexpr float kFlimsy = 2;
  static constexpr float kSafeOverload = 3;
  static constexpr float kTierLost = 3;  // for each of `tiers_lost`

  void look(const Packing& at) {
    view_.look(at);
    view_.points.refusal = kRefusedBy<MaxWeight>;
    context_sums_ = at.networks->fitness.sums_for(view_.context);
  }

  // Score the next kinds in the buffer, from `slot` on, until `breadth` of them have spots.
  // Returns how many have.
  int make_offers(Packing& at, int& slot, bool thorough) {
    int made = 0;
    for (; slot < at.choices() && made < at.sight.breadth; ++slot) {
      if (has_had_its_turn(at.queue[slot], at.layout.problem())) {
        continue;
      }
      kinds_.push_back(&at.queue[slot]);
      if (int(offers_.size()) == made) {
        offers_.emplace_back();
      }
      Offer& offer = offers_[made];
      offer.slot = slot;
      view_.points.find(at.queue[slot], offer.spots, thorough);
      if (offer.spots.rows > 0) {
        score(at, offer);
        ++made;
      }
    }
    return made;
  }

  // Measured boxes all differ a little, and one of each sort is enough to score.
  bool has_had_its_turn(const Item& item, const Problem& problem) const {
    return std::any_of(kinds_.begin(), kinds_.end(), [&](const Item* other) {
      return other->kind == item.kind || (problem.size_tolerance > 0 && other->resembles(item));
    });
  }

  void score(Packing& at, Offer& offer) {
    const Waiting waiting(view_, at.queue[offer.slot]);
    const size_t kept = at.recording ? offer.spots.blocks() : 1;
    if (offer.features.size() < kept) {
      offer.features.resize(kept);
    }
    for (unsigned block = 0; block < offer.spots.blocks(); ++block) {
      MoveFeatures& features = offer.features[at.recording ? block : 0];
      score(at, waiting, offer.spots[block], offer.spots.live(block), features);
    }
    offer.find_best();
    at.work += (offer.spots.rows + 8) * (64 + view_.faces.size()) / 48;
  }

  void score(const Packing& at, const Waiting& waiting, Spots& spots, Mask live,
             MoveFeatures& features) const {
    const MoveDescriber describer(view_, waiting, spots, live);
    describer.describe(features);
    spots.score = output(at.networks->fitness, context_sums_, features.values, kMoveFeatures);

    // The stack starts in the start corner, and is drawn to it afterwards.
    const bool first = at.layout.boxes().empty();
    const Rect deck = at.surface.deck;
    spots.score -= (first ? kMust : 1) * (spots.x / float(deck.x1) + spots.y / float(deck.y1));

    spots.score += kTieFitness * at.sight.interlock * features[MoveFeature::ties];

    spots.score -= kFlimsy * squash(most(describer.overload() - kSafeOverload, 0) / kSafeOverload);
    spots.score -= kTierLost * tiers_lost(waiting.item, spots);
    if (at.trails) {
      spots.score += pheromone(*at.trails, waiting.item, spots);
    }

    if (!first && at.past.size() < kFirstBoxes) {
      const Wholes makes_no_seat = features[MoveFeature::quarter_seated] < 0.8f;
      spots.score -= kMust * where(makes_no_seat, features[MoveFeature::quarter_shut_out]);
    }
  }

  // In how many orders the box would cover a top that could have carried a higher tier than it.
  Lanes tiers_lost(const Item& item, const Spots& spots) const {
    Lanes lost{};
    for (const Tier tier : {kStackClass, kStop}) {
      if (item.tiers[tier] != kNoTier) {
        const Lanes below = view_.points.seats.lowest_tier(spots, tier);
        lost += count(least(below, view_.outlook.highest_tiers[tier]) > float(item.tiers[tier]));
      }
    }
    return lost;
  }

  static Lanes pheromone(const Trails& trails, const Item& item, const Spots& spots) {
    const Trail& trail = trails.of(item.kind);
    return look_up(trail.bands.data(), kBands, spots.z * trails.bands_a_mm) +
           look_up(trail.turns.data(), kTurns, spots.turn);
  }

  // Check the moves of the first `offers`, from the fittest down, until enough have passed.
  vector<Move> take_best(Packing& at, int offers, int wanted, bool thorough) {
    vector<Move> found;
    while (offers > 0 && int(found.size()) < wanted) {
      Offer& offer = *std::max_element(offers_.begin(), offers_.begin() + offers);
      const bool hopeless = !found.empty() && offer.best_score() < found[0].score - kHopeless;
      if (offer.is_spent() || (hopeless && !thorough)) {
        break;
      }
      const unsigned row = offer.best_row();
      const Item& item = at.queue[offer.slot];
      const Move move = offer.take_best(item.kind);
      const Refusal refusal = at.check(move, item);
      if (refusal == Refusal::none) {
        found.push_back(move);
        chosen_.emplace_back(&offer, row);
      }
      view_.points.reached(refusal);
    }
    return found;
  }

  bool another_has_spot(const Packing& at) {
    const int choices = min({at.sight.buffer, at.sight.breadth, view_.in_sight});
    for (int slot = 1; slot < choices; ++slot) {
      view_.points.find(at.queue[slot], spots_);
      if (spots_.rows > 0) {
        return true;
      }
    }
    return false;
  }

  // Floors overlap. A move that the search would find belongs to the one that gave its point.
  int floor_of(const Move& move, const Item& item) {
    view_.points.find(item, spots_);
    for (unsigned row = 0; row < spots_.rows; ++row) {
      const auto [spots, lane] = spots_.row(row);
      if (spots.move(lane).same_place(move)) {
        return spots.floor[lane];
      }
    }
    return view_.points.floors.holding(move);
  }

  View view_;
  Network::Sums context_sums_;
  StackDescriber stacks_;
  Table<Spots> spots_;
  vector<Offer> offers_;
  vector<const Item*> kinds_;                         // that have had their turn
  vector<std::pair<const Offer*, unsigned>> chosen_;  // the rows of the moves found
};

std::unique_ptr<Scorer> make_scorer() { return std::make_unique<WideScorer>(); }

}  // namespace WIDE

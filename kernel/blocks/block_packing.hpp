// A pallet that is filled with cuboids of like boxes, each as one move.
//
// A block is carried whole, so the statics are left out and a pallet takes microseconds. It keeps
// the gap, the weight, the tiers and roughly the crush limits; `build` holds it to every rule.
#pragma once

#include <memory>

#include "../rulebook.hpp"
#include "ledges.hpp"
#include "stock.hpp"

namespace palletizer {

// A move's size is the whole block's, and its slot is an index into `Stock::ways`.
class BlockPacking {
 public:
  // There are `counts` boxes of each of the `kinds`. `bounds` is the part of the pallet to use.
  BlockPacking(const Rulebook& rulebook, Size bounds, vector<Item> kinds, vector<int> counts,
               const Trails& trails)
      : ceiling(bounds[2]),
        stock_(std::make_shared<Stock>(std::move(kinds), trails, rulebook.problem.gap,
                                       Size{bounds[0], bounds[1], rulebook.problem.size[2]})),
        deck_{0, 0, bounds[0] + stock_->gap, bounds[1] + stock_->gap},
        ledges_(deck_, stock_->narrowest),
        left_(std::move(counts)),
        allowance_(rulebook.rule<MaxWeight>().limit + 1e-7) {
    for (const int count : left_) {
      waiting += count;
    }
    work = 100 + stock_->ways.size() * 10;
  }

  int ceiling;
  int waiting = 0;   // boxes
  int height = 0;    // mm
  int64_t work = 0;  // in the same units as `Packing::work`
  vector<Move> moves;

  double worth() const { return worth_; }

  // The fittest blocks for the ledge nearest a corner of the deck that takes any, best first.
  vector<Move> best_moves(int wanted) {
    vector<Move> found;
    while (found.empty() && waiting > 0 && !ledges_.all().empty()) {
      const size_t index = nearest_ledge();
      fittest_on(ledges_.all()[index], wanted, found);
      if (found.empty()) {
        ledges_.drop(index);
      }
    }
    return found;
  }

  void apply(const Move& move) {
    const Stock::Way& way = stock_->ways.at(move.slot);
    const Item& item = stock_->items[way.sort];
    const Size count = count_in(move);
    const int boxes = count[0] * count[1] * count[2];
    ledges_.raise(move.z, top_of(move, item, count[2]));
    left_[way.sort] -= boxes;
    waiting -= boxes;
    allowance_ -= boxes * item.weight;
    worth_ += boxes * stock_->worths[way.sort];
    height = max(height, move.top());
    moves.push_back(move);
    work += 1 + ledges_.all().size() / 8;
  }

  // What it is worth once the fittest blocks have filled it.
  double value() {
    thread_local std::optional<BlockPacking> end;
    end = *this;
    for (vector<Move> next = end->best_moves(1); !next.empty(); next = end->best_moves(1)) {
      end->apply(next[0]);
    }
    work = end->work;
    return end->worth();
  }

  // Each box of each block as a move of its own.
  vector<Move> boxes() const {
    vector<Move> found;
    for (const Move& block : moves) {
      const auto [dx, dy, dz] = stock_->ways[block.slot].size;
      for (int z = block.z; z < block.top(); z += dz) {
        for (int y = block.y; y < block.y + block.dy; y += dy) {
          for (int x = block.x; x < block.x + block.dx; x += dx) {
            found.push_back(
                {x, y, z, dx - stock_->gap, dy - stock_->gap, dz, 0, block.kind, block.turn});
          }
        }
      }
    }
    return found;
  }

  // As those of `Packing`.
  std::shared_ptr<BlockPacking> fork() const {
    auto copy = std::make_shared<BlockPacking>(*this);
    copy->work = 2;
    return copy;
  }

  BlockPacking& draft() const {
    thread_local std::optional<BlockPacking> copy;
    copy = *this;
    copy->work = 2;
    return *copy;
  }

 private:
  Size count_in(const Move& block) const {
    const Size size = stock_->ways[block.slot].size;
    return {block.dx / size[0], block.dy / size[1], block.dz / size[2]};
  }

  Ledge top_of(const Move& block, const Item& item, int high) const {
    const Size size = stock_->ways[block.slot].size;
    const float area = float(size[0]) * size[1];
    Ledge top{block.base(), block.top(), 0, {kFar, kFar}};
    float below = INFINITY;
    for (const Ledge& ledge : ledges_.all()) {
      if (ledge.z == block.z && ledge.area.holds(top.area)) {
        below = ledge.spare;
        top.tiers = ledge.tiers;
      }
    }
    top.spare =
        min(below - high * item.weight / area, (item.max_load - (high - 1) * item.weight) / area);
    for (int tier = 0; tier < kTiers; ++tier) {
      top.tiers[tier] = item.tiers[tier] == kNoTier ? top.tiers[tier] : item.tiers[tier];
    }
    return top;
  }

  // Among equals, the largest.
  size_t nearest_ledge() const {
    const auto rank = [&](const Ledge& ledge) {
      const Rect area = ledge.area;
      const int distance = min(area.x0, deck_.x1 - area.x1) + min(area.y0, deck_.y1 - area.y1);
      return std::pair(distance + ledge.z, -area.area());
    };
    const vector<Ledge>& all = ledges_.all();
    const auto is_nearer = [&](const Ledge& a, const Ledge& b) { return rank(a) < rank(b); };
    return std::min_element(all.begin(), all.end(), is_nearer) - all.begin();
  }

  void fittest_on(const Ledge& ledge, size_t wanted, vector<Move>& found) {
    const Size room{ledge.area.length(), ledge.area.width(), ceiling - ledge.z};
    for (size_t slot = 0; slot < stock_->ways.size(); ++slot) {
      const Stock::Way& way = stock_->ways[slot];
      const Size size = way.size;
      if ((size[0] <= room[0]) & (size[1] <= room[1]) & (size[2] <= room[2]) &&
          left_[way.sort] > 0) {
        offer_blocks(slot, ledge, room, wanted, found);
      }
    }
    work += 1 + stock_->ways.size() / 64;
  }

  // Offer each block of one way that could be among the fittest, from the largest down.
  void offer_blocks(int slot, const Ledge& ledge, Size room, size_t wanted, vector<Move>& found) {
    const Stock::Way& way = stock_->ways[slot];
    const Item& item = stock_->items[way.sort];
    const float merit = way.merit[min<int>(kBands - 1, ledge.z * stock_->trails.bands_a_mm)];
    const auto to_beat = [&] { return found.size() < wanted ? 0 : found.back().score; };
    const int most = min<double>(left_[way.sort], allowance_ / max(item.weight, 1e-9));
    if (merit * most <= to_beat() || item.tiers[0] > ledge.tiers[0] ||
        item.tiers[1] > ledge.tiers[1]) {
      return;
    }
    const auto [dx, dy, dz] = way.size;
    const float carried = ledge.spare * dx * dy / max<float>(item.weight, 1e-3f);
    const int highest = min<float>(min({room[2] / dz, way.most_high, most}), carried + 1e-4f);
    const int longest = room[0] / dx;
    const int widest = room[1] / dy;
    int tried = 4;
    for (int z = highest; z > 0 && merit * z * longest * widest > to_beat(); --z) {
      const float column = merit * z * stock_->fit(2, z * dz, room[2]);
      for (int x = min(longest, most / z); x > 0 && column * x * widest > to_beat(); --x) {
        const float wall = column * x * stock_->fit(0, x * dx, room[0]);
        for (int y = min(widest, most / (z * x)); y > 0 && wall * y > to_beat(); --y) {
          const float score = wall * y * stock_->fit(1, y * dy, room[1]);
          if (score > to_beat()) {
            keep(in_corner(ledge, {x * dx, y * dy, z * dz}, slot, score), wanted, found);
          }
          ++tried;
        }
        ++tried;
      }
    }
    work += (tried + 8) / 16;
  }

  // In the ledge's corner that is nearest one of the deck's.
  Move in_corner(const Ledge& ledge, Size size, int slot, float score) const {
    const Rect area = ledge.area;
    const Stock::Way& way = stock_->ways[slot];
    const int x = area.x0 <= deck_.x1 - area.x1 ? area.x0 : area.x1 - size[0];
    const int y = area.y0 <= deck_.y1 - area.y1 ? area.y0 : area.y1 - size[1];
    const int kind = stock_->items[way.sort].kind;
    return {x, y, ledge.z, size[0], size[1], size[2], slot, kind, way.turn, score};
  }

  static void keep(const Move& move, size_t wanted, vector<Move>& found) {
    const auto is_fitter = [](const Move& a, const Move& b) { return a.score > b.score; };
    if (found.size() == wanted) {
      found.pop_back();
    }
    found.insert(std::upper_bound(found.begin(), found.end(), move, is_fitter), move);
  }

  std::shared_ptr<const Stock> stock_;
  Rect deck_;
  Ledges ledges_;
  vector<int> left_;  // of each sort
  double allowance_;  // kg
  double worth_ = 0;
};

}  // namespace palletizer

// What the networks see. Every feature is a share, or is scaled by the boxes known so far.
#pragma once

#include <bitset>

#include "lanes.hpp"
#include "outlook.hpp"
#include "points.hpp"

namespace palletizer {

constexpr int kContext = 14, kMoveFeatures = 50, kStackFeatures = 48;
using MoveFeatures = std::array<float, kMoveFeatures>;
using StackFeatures = std::array<float, kStackFeatures>;

inline float squash(float x) { return x / (1 + std::abs(x)); }

// Rectangles at heights, laid out for `Lanes`, and padded with empty ones far away.
struct Columns {
  vector<float> x0, y0, x1, y1, z;
  int count = 0;
  template <class Rows, class Get>
  void fill(const Rows& rows, Get get) {
    count = rows.size();
    for (auto* column : {&x0, &y0, &x1, &y1, &z}) column->assign(count + 8, -1e6f);
    for (int i = 0; i < count; ++i) {
      const Patch p = get(rows[i]);
      x0[i] = p.area.x0, y0[i] = p.area.y0, x1[i] = p.area.x1, y1[i] = p.area.y1, z[i] = p.z;
    }
  }
};

class View {
 public:
  Points points;
  Outlook outlook;
  std::array<float, kContext> context;
  float free_volume, prize;  // above the surface; the most of it that the boxes to come can fill

  // `known` are the waiting boxes in sight. With `closed`, no others will come.
  void look(const Layout& layout, const Surface& surface, int ceiling, const Item* known,
            int count, int buffer, bool closed) {
    layout_ = &layout, surface_ = &surface, ceiling_ = ceiling, known_ = known, count_ = count;
    const Problem& p = layout.problem();
    const Outlook& o = outlook;
    points.survey(layout, surface, ceiling);
    deck_ = surface.deck.area();
    float area = 1, heights = 0, squares = 0;
    faces_.fill(surface.faces, [](const Patch& face) { return face; });
    for (const auto& [r, z, box] : surface.faces)
      area += r.area(), heights += r.area() * z, squares += r.area() * z * z;
    steps_top_ = -1;
    mean_ = heights / area, free_volume = max(1.0f, area * ceiling - heights);
    waiting_ = 0;
    for (int i = 0; i < count; ++i) waiting_ += known[i].volume();
    prize = closed ? min(free_volume, waiting_) : free_volume;
    scratch_.clear();
    points.find(o.probes[2], scratch_);
    large_.fill(scratch_, [](const Spot& s) { return Patch{s.move.base(), s.move.z, -1}; });
    const float unevenness = std::sqrt(max(0.0f, squares / area - mean_ * mean_));
    context = {float(p.min_support), squash(8 * p.tilt), 1.0f / buffer, o.side / std::sqrt(deck_),
               squash(3 * o.height / ceiling), squash(o.height / o.side), o.repeats,
               1 / std::sqrt(o.count), squash(o.spread), squash(3 * o.agreement),
               free_volume / (deck_ * ceiling), squash(unevenness / o.height),
               closed ? 2 * squash(waiting_ / free_volume) : 0, squash(large_.count / 4.0f)};
  }

  // Call before describing the spots of each item.
  void take(const Item& item) {
    item_ = &item;
    twins_ = -1, peers_ = -item.area();
    const int tolerance = layout_->problem().tolerance;
    for (int i = 0; i < min(count_, 128); ++i) {
      twins_ += known_[i].kind == item.kind;
      if (std::abs(known_[i].height - item.height) <= tolerance) peers_ += known_[i].area();
    }
    twins_ = squash(twins_);
  }

  VECTORISED MoveFeatures describe(const Spot& spot) {
    const Problem& p = layout_->problem();
    const Outlook& o = outlook;
    const Move& m = spot.move;
    const Rect deck = surface_->deck, b{m.x, m.y, m.x + m.dx + p.gap, m.y + m.dy + p.gap};
    const float top = m.top(), z0 = m.z, headroom = ceiling_ - top, ring = int(1 + o.side / 8);
    const float per_height = 1 / o.height, per_area = 1 / o.area, per_side = 1 / o.side;
    const float per_dz = 1.0f / m.dz, area = float(m.dx) * m.dy, tolerance = p.tolerance;
    if (std::exchange(steps_top_, m.top()) != m.top()) {
      steps_.resize(faces_.z.size());
      for (int i = 0; i < faces_.count; ++i) steps_[i] = o.levels(std::abs(faces_.z[i] - top));
    }
    // The free run on each side, and what lies under it and in a thin ring round it.
    const Lanes no = all(0), one = all(1), bx0 = all(b.x0), by0 = all(b.y0), bx1 = all(b.x1), by1 = all(b.y1);
    Lanes runs[4] = {bx0, float(deck.x1) - bx1, by0, float(deck.y1) - by1};
    Lanes below = no, touch = no, flush = no, almost = no, taller = no, rough = no, beside = no;
    Lanes drop = no, step = no, plateaus = no, inside = no, over = no, level = no, blocks = no;
    for (int i = 0; i < faces_.count; i += 8) {
      const Lanes x0 = at(&faces_.x0[i]), x1 = at(&faces_.x1[i]), z = at(&faces_.z[i]);
      const Lanes y0 = at(&faces_.y0[i]), y1 = at(&faces_.y1[i]), up = z - z0, rise = size(z - top);
      const Lanes cx = most(no, least(x1, bx1) - most(x0, bx0));
      const Lanes cy = most(no, least(y1, by1) - most(y0, by0));
      const Lanes wx = most(no, least(x1, bx1 + ring) - most(x0, bx0 - ring));
      const Lanes wy = most(no, least(y1, by1 + ring) - most(y0, by0 - ring));
      const Lanes gaps[4] = {bx0 - x1, x0 - bx1, by0 - y1, y0 - by1};
      for (int k = 0; k < 4; ++k) {
        const Lanes gap = least(up, k < 2 ? cy : cx) > 0 ? gaps[k] : runs[k];
        runs[k] = least(runs[k], gap >= 0 ? gap : runs[k]);
      }
      const Lanes share = cy * wx + cx * wy - 2 * cx * cy, apart = rise * per_height;
      const Lanes even = rise <= tolerance ? one : no;
      below -= cx * cy * up, inside += share, level += even, flush += share * even;
      touch += share * least(most(up * per_dz, no), one), step += share * at(&steps_[i]);
      plateaus += share > 0 ? even * (x1 - x0) * (y1 - y0) : no;
      almost += share * most(no, 1 - 4 * apart), taller += z > top + tolerance ? share : no;
      over += z < top ? share * least(all(2), apart) : no;
      rough += share * (least(all(1.5f), apart) - least(all(1.5f), size(up) * per_height));
      beside += size(up) <= tolerance ? share : no, drop += up < -tolerance ? share : no;
    }
    for (int i = 0; i < large_.count; i += 8) {
      const Lanes x = least(at(&large_.x1[i]) - bx0, bx1 - at(&large_.x0[i]));
      const Lanes y = least(at(&large_.y1[i]) - by0, by1 - at(&large_.y0[i]));
      blocks += least(least(x, y), top - at(&large_.z[i])) > 0 ? one : no;
    }
    const float left = least(runs[0]), right = least(runs[1]), back = least(runs[2]);
    const float front = least(runs[3]), dx = b.length(), dy = b.width();
    const float per_ring = 0.5f / (ring * (dx + dy)), blocked = sum(blocks);
    const float hollow = sum(below), plateau = sum(plateaus);
    const auto idle = [&](float gap) { return gap * (1 - o.fits_across(gap - p.gap)); };
    const auto shelf = [&](float ledge, float run) {
      return min(max(ledge, 0.0f), run) * (1 - o.fits_across(min(run, ledge * 1.25f + ring) - p.gap));
    };
    const auto rest = [](float run, float edge) { return run - edge * int((run + 0.5f) / edge); };
    const float run_x = max(left, right), run_y = max(back, front);
    const Rect base = m.base(), l = spot.ledge;
    const Item& large = o.probes[2];
    const float above = 1e-3f + o.weight / o.volume * area * headroom;  // kg that may come
    MoveFeatures f{
        // Unbounded, and squashed below. Its height, and the space lost under it.
        (z0 - mean_) * per_height, (top - mean_) * per_height,
        (top - layout_->extent[2]) * per_height, (z0 - points.lowest) * per_height,
        4 * hollow / o.volume, 8 * hollow * per_dz / area,
        // Level tops that it makes, or that one more box could make.
        8 * sum(step) * per_ring, plateau * per_area, sum(level),
        // What is left beside it and above it.
        2 * ((idle(left) + idle(right)) * dy + (idle(back) + idle(front)) * dx) * per_area,
        min(left + right, back + front) * per_side, max(left + right, back + front) * per_side,
        4 * (min(left, right) + min(back, front)) * per_side,
        (min(rest(run_x, dx), rest(run_x, dy)) + min(rest(run_y, dx), rest(run_y, dy))) * per_side,
        2 * (1 - o.fits_under(headroom)) * headroom * area / o.volume, headroom * per_height,
        8 * o.levels(headroom), (spot.level - spot.carried) * per_area,
        2 * per_area * ((shelf(base.x0 - l.x0, left) + shelf(l.x1 - base.x1, right)) * dy +
                        (shelf(base.y0 - l.y0, back) + shelf(l.y1 - base.y1, front)) * dx),
        // The box itself, and its like among those that wait.
        area * m.dz / o.volume, area * per_area, m.dz / min(dx, dy), float(item_->weight) / o.weight,
        peers_ * per_area * (m.dz == item_->height) + 4 * o.levels(m.dz),
        // Shares. The ring round it.
        sum(touch) * per_ring, 1 - sum(inside) * per_ring, sum(flush) * per_ring,
        sum(almost) * per_ring, sum(taller) * per_ring, sum(over) * per_ring, sum(rough) * per_ring,
        sum(beside) * per_ring, sum(drop) * per_ring,
        0.25f * ((left < ring) + (right < ring) + (back < ring) + (front < ring)),
        // Room for more of the same.
        0.5f * (rest(run_x, dx) / dx + rest(run_y, dy) / dy), rest(headroom, m.dz) * per_dz,
        // How and where it stands.
        z0 / ceiling_, spot.carried / area, spot.carried / spot.carriers,
        m.z ? 1 - 1.0f / spot.count : -1, float(spot.hull.area()) / area,
        0.25f * ((l.x0 == base.x0) + (l.x1 == base.x1) + (l.y0 == base.y0) + (l.y1 == base.y1)),
        spot.strain, 1 - min(1.0f, float(min<double>(spot.spare, item_->max_load)) / above),
        std::abs(float(b.x0 + b.x1) / deck.x1 - 1) + std::abs(float(b.y0 + b.y1) / deck.y1 - 1),
        (dx - dy) / (dx + dy), twins_,
        // Room kept for a large box.
        blocked / (large_.count + 1e-3f), float(blocked > 0 && blocked == large_.count),
        (headroom >= large.lowest()) * min(1.0f, (area + plateau) / float(large.area()))};
    for (int i = 0; i < 24; ++i) f[i] = squash(f[i]);
    return f;
  }

  StackFeatures describe_stack() {
    const Problem& p = layout_->problem();
    const Outlook& o = outlook;
    const auto& faces = surface_->faces;
    float seen = 0, dead = 0, tight = 0, largest = 0, plateaus = 0, cliffs = 0, edges = 0;
    const int ring = 1 + o.side / 8;
    for (const auto& [r, z, box] : faces) {
      float plateau = 0;
      for (const auto& [s, other, none] : faces) {
        const Rect c = r.meet(s);
        const int rise = std::abs(z - other);
        const float shared = min(c.length(), c.width()) > -ring ? max({0, c.length(), c.width()}) : 0;
        plateau += (rise <= p.tolerance && shared > 0) * s.area();
        cliffs += shared * min<float>(rise, 2 * o.height), edges += shared * (rise > p.tolerance);
      }
      const float a = r.area(), share = 1 - o.fits_under(ceiling_ - z);
      seen += a, dead += a * (ceiling_ - z) * share, tight += a * share;
      largest = max(largest, plateau), plateaus += a * squash(plateau / o.area);
    }
    points.work += faces.size() * faces.size() / 16;
    const float rim = deck_ / o.side, room = max(1e-3, p.max_weight - layout_->weight);
    StackFeatures f{seen / deck_, dead / free_volume, tight / deck_, squash(largest / o.area / 2),
                    plateaus / deck_, squash(cliffs / (4 * rim * o.height)), squash(edges / (4 * rim)),
                    squash(faces.size() * o.area / deck_ / 2), squash(free_volume / o.volume / 8),
                    squash((layout_->extent[2] - mean_) / o.height),
                    squash((ceiling_ - layout_->extent[2]) / o.height),
                    squash(waiting_ / (count_ * o.volume)), squash(known_->volume() / o.volume),
                    min(1.0f, room * o.volume / (o.weight * free_volume)),
                    squash(o.probes[3].area() / o.area - 1), squash(2 * o.probes[3].area() / deck_),
                    squash(count_ / 16.0f), float(known_->may_tip)};
    float* next = &f[18];
    for (const Item& probe : {*known_, o.probes[0], o.probes[1], o.probes[2], o.probes[3]})
      for (float value : prospects(probe)) *next++ = value;
    return f;
  }

 private:
  // Whether a box has a place, how many, how low, how well carried, and over how much deck.
  std::array<float, 6> prospects(const Item& probe) {
    scratch_.clear();
    points.find(probe, scratch_);
    if (scratch_.empty()) return {0, 0, 1, 0, 1, 0};
    std::array<uint32_t, 24> rows{};
    const float sx = 24.0f / surface_->deck.x1, sy = 24.0f / surface_->deck.y1;
    float low = ceiling_, carried = 0, strain = 1, cells = 0;
    for (const Spot& s : scratch_) {
      const Rect r = s.move.base();
      low = min<float>(low, s.move.z), carried = max<float>(carried, s.carried / r.area());
      strain = min(strain, s.strain);
      const uint32_t span = (1u << int(r.x1 * sx + 0.5f)) - (1u << int(r.x0 * sx + 0.5f));
      for (int y = r.y0 * sy + 0.5f; y < int(r.y1 * sy + 0.5f); ++y) rows[y] |= span;
    }
    for (uint32_t row : rows) cells += std::bitset<24>(row).count();
    return {1, squash(scratch_.size() / 8.0f), squash((low - mean_) / outlook.height), carried,
            strain, cells / (24 * 24)};
  }

  const Layout* layout_;
  const Surface* surface_;
  const Item *known_, *item_;
  int ceiling_, count_;
  float deck_, mean_, waiting_, twins_, peers_;
  int steps_top_;
  vector<float> steps_;  // for each face: the share of boxes that level it with `steps_top_`
  Columns faces_, large_;  // large_: the spots of a large box
  vector<Spot> scratch_;
};

}  // namespace palletizer

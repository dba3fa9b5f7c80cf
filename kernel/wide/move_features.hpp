// What the fitness network sees of a move. Weights files fix the order, so new features go last.
#pragma once

#include "view.hpp"

namespace WIDE {

struct alignas(sizeof(Lanes)) MoveFeatures {
  Lanes values[kMoveFeatures];

  // 1 where a box of a quarter of the deck loses its last place, and gets no new one.
  Lanes shuts_out_a_quarter() const { return values[56] < 0.8f ? values[55] : Lanes{}; }
};

// The free run on each side of a box, and what lies under it and in a thin ring round it.
struct Surroundings {
  Lanes left, right, back, front, hollow, level, plateau;
  Lanes inside, touch, flush, almost, taller, over, rough, beside, drop, step, twin_step;  // areas

  Surroundings(const View& view, const Spots& s, const Rects& b, float ring, unsigned live) {
    const Rect deck = view.packing->surface.deck;
    const float tolerance = view.packing->layout.problem().tolerance;
    const float per_height = 1 / view.outlook.height;
    const Lanes no{}, top = s.z + s.dz, per_dz = 1 / s.dz;
    const Rects wider{b.x0 - ring, b.y0 - ring, b.x1 + ring, b.y1 + ring};
    left = b.x0, right = float(deck.x1) - b.x1, back = b.y0, front = float(deck.y1) - b.y1;
    hollow = level = plateau = inside = touch = flush = almost = taller = no;
    over = rough = beside = drop = step = twin_step = no;
    for (const auto& [area, z, size] : view.faces) {
      const Rects f = area.spread(), shared = f.meet(b);
      const Lanes up = z - s.z, rise = abs(z - top), ox = shared.length(), oy = shared.width();
      const auto shorten = [&](Lanes& run, Lanes gap, Lanes blocking) {
        run = least(blocking, gap + 0.5f) > 0 ? least(run, gap) : run;
      };
      shorten(left, b.x0 - f.x1, least(up, oy)), shorten(right, f.x0 - b.x1, least(up, oy));
      shorten(back, b.y0 - f.y1, least(up, ox)), shorten(front, f.y0 - b.y1, least(up, ox));
      const Lanes even = count(rise <= tolerance);
      level += even;
      if (!(positive(least(least(ox, oy) + ring, most(ox, oy))) & live)) continue;
      const Rects near = f.meet(wider);
      const Lanes cx = most(ox, 0), cy = most(oy, 0), apart = rise * per_height;
      const Lanes share = cy * (most(near.length(), 0) - cx) + cx * (most(near.width(), 0) - cy);
      hollow -= cx * cy * up, inside += share, flush += share * even;
      touch += share * least(most(up * per_dz, 0), 1), step += share * view.outlook.levels(rise);
      plateau += share > 0 ? even * size : no;
      almost += share * most(1 - 4 * apart, 0), taller += z > top + tolerance ? share : no;
      over += z < top ? share * least(apart, 2) : no;
      rough += share * (least(apart, 1.5f) - least(abs(up) * per_height, 1.5f));
      beside += abs(up) <= tolerance ? share : no, drop += up < -tolerance ? share : no;
      twin_step += abs(rise - s.dz) <= tolerance ? share : no;
    }
  }
};

// Describes the moves of one waiting box.
class MoveDescriber {
 public:
  MoveDescriber(const View& view, const Item& item)
      : view_(view), item_(item), run_(view.run_of(item)), peers_(-item.area()) {
    const int tolerance = view.packing->layout.problem().tolerance;
    for (int i = 0; i < min(view.in_sight, 128); ++i) {
      const Item& other = view.packing->queue[i];
      twins_ += other.kind == item.kind;
      peers_ += abs(other.height - item.height) <= tolerance ? other.area() : 0;
    }
  }

  void describe(const Spots& s, unsigned live, MoveFeatures& out) const {
    const View& v = view_;
    const Outlook& o = v.outlook;
    const Rect deck = v.packing->surface.deck;
    const float gap = v.packing->layout.problem().gap, ring = int(1 + o.side / 8);
    const float ceiling = v.packing->ceiling, mean = v.mean_height, weight = item_.weight;
    const float per_height = 1 / o.height, per_area = 1 / o.area, per_side = 1 / o.side;
    const Rects base = s.base(), b{s.x, s.y, base.x1 + gap, base.y1 + gap};
    const Lanes top = s.z + s.dz, headroom = ceiling - top, area = s.dx * s.dy, per_dz = 1 / s.dz;
    const Lanes dx = b.length(), dy = b.width(), per_ring = 0.5f / (ring * (dx + dy));

    Seat seat = v.points.seats.under(s, live);
    Lanes floor_area{};
    for (unsigned lanes = live; lanes;) {
      const int i = pop(lanes);
      const Points::Floor& floor = v.points.floors[s.floor[i]];
      floor_area[i] = floor.area;
      if (floor.z == 0) seat.ledge.set(i, floor.room), seat.carriers[i] = floor.area;
    }
    const Surroundings n(v, s, b, ring, live);
    const Rects& l = seat.ledge;
    const Lanes run_x = most(n.left, n.right), run_y = most(n.back, n.front);
    const Lanes free_x = n.left + n.right, free_y = n.back + n.front;
    const Lanes above = 1e-3f + v.density * area * headroom;  // kg that may come
    const auto idle = [&](Lanes run) { return run * (1 - o.fits_across(run - gap)); };
    const auto shelf = [&](Lanes ledge, Lanes run) {
      const Lanes usable = o.fits_across(least(run, ledge * 1.25f + ring) - gap);
      return least(most(ledge, 0), run) * (1 - usable);
    };
    const auto rest = [&](Lanes run, Lanes edge) {
      return run - edge * __builtin_convertvector(whole((run + 0.5f) / edge), Lanes);
    };
    const Lanes rest_x = rest(run_x, dx), rest_y = rest(run_y, dy);

    Lanes* f = out.values;
    const auto share = [&](Lanes value) { *f++ = value; };
    const auto amount = [&](Lanes value) { *f++ = squash(value); };
    // Its height, and the space lost under it.
    amount((s.z - mean) * per_height), amount((top - mean) * per_height);
    amount((top - float(v.packing->layout.extent[2])) * per_height);
    amount((s.z - float(v.points.lowest)) * per_height);
    amount(4 / o.volume * n.hollow), amount(8 * n.hollow * per_dz / area);
    // Level tops that it makes, or that one more box could make.
    amount(8 * n.step * per_ring), amount(n.plateau * per_area), amount(n.level);
    // What is left beside it and above it.
    amount(2 * per_area *
           ((idle(n.left) + idle(n.right)) * dy + (idle(n.back) + idle(n.front)) * dx));
    amount(least(free_x, free_y) * per_side), amount(most(free_x, free_y) * per_side);
    amount(4 * per_side * (least(n.left, n.right) + least(n.back, n.front)));
    amount((least(rest_x, rest(run_x, dy)) + least(rest(run_y, dx), rest_y)) * per_side);
    amount(2 / o.volume * (1 - o.fits_under(headroom)) * headroom * area);
    amount(headroom * per_height), amount(8 * o.levels(headroom));
    amount((floor_area - seat.carried) * per_area);
    amount(2 * per_area * ((shelf(base.x0 - l.x0, n.left) + shelf(l.x1 - base.x1, n.right)) * dy +
                           (shelf(base.y0 - l.y0, n.back) + shelf(l.y1 - base.y1, n.front)) * dx));
    // The box itself, and its like among those that wait.
    amount(all(item_.volume() / o.volume)), amount(area * per_area), amount(s.dz / least(dx, dy));
    amount(all(weight / o.weight));
    amount(peers_ * per_area * count(s.dz == float(item_.height)) + 4 * o.levels(s.dz));
    // The ring round it.
    share(n.touch * per_ring), share(1 - n.inside * per_ring);
    for (Lanes part : {n.flush, n.almost, n.taller, n.over, n.rough, n.beside, n.drop})
      share(part * per_ring);
    share((count(n.left < ring) + count(n.right < ring) + count(n.back < ring) +
           count(n.front < ring)) / 4);
    // Room for more of the same.
    share((rest_x / dx + rest_y / dy) / 2), share(rest(headroom, s.dz) * per_dz);
    // How and where it stands.
    share(s.z / ceiling), share(seat.carried / area), share(seat.carried / seat.carriers);
    share(s.z > 0 ? 1 - 1 / seat.count : all(-1)), share(seat.hull.area() / area);
    share((count(l.x0 == base.x0) + count(l.x1 == base.x1) + count(l.y0 == base.y0) +
           count(l.y1 == base.y1)) / 4);
    share(seat.strain), share(1 - least(least(seat.spare, item_.max_load) / above, 1));
    share(abs((b.x0 + b.x1) / float(deck.x1) - 1) + abs((b.y0 + b.y1) / float(deck.y1) - 1));
    share((dx - dy) / (dx + dy)), amount(all(twins_));
    // Room kept for the boxes that are hard to place.
    for (int k = 0; k < 3; ++k) {
      const float spots = v.hard[k].rows;
      const Lanes blocked = blocking(v.hard[k], b, top);
      share(blocked / (spots + 1e-3f)), share(count(blocked >= max(spots, 1.0f)));
      const Item& probe = o.probes[k ? 3 : 2];
      const float needed = k < 2 ? probe.area() : v.deck / 4;
      share(headroom >= float(probe.lowest()) ? least((area + n.plateau) / needed, 1) : all(0));
      if (k) amount(all(spots / 4));
    }
    // What it would carry, against what it stands on; and the rest of its run.
    share(o.carried_by(s.dx, s.dy)), share(seat.carries);
    amount(8 * n.twin_step * per_ring), share(all(run_));
    // How steady it stands, and how high a column on it could reach.
    const auto ways = v.points.seats.summits(s, seat, weight, v.density * area);
    const Lanes summit = least(least(ways[0], ways[1]), least(ways[2], ways[3]));
    amount((summit - ceiling) * per_height / 2);
    amount((least(ways[0] + ways[1], ways[2] + ways[3]) / 2 - ceiling) * per_height / 2);
    amount((least(seat.summit, ceiling) - least(summit, ceiling)) * per_height);
    amount(4 * per_side * v.points.seats.steadiness(s, seat, weight));
    share(1 - seat.level / seat.carried);
  }

 private:
  // How many of these spots a box would take away.
  static Lanes blocking(const Table<Spots>& spots, const Rects& b, Lanes top) {
    Lanes blocked{};
    for (unsigned block = 0; block < spots.blocks(); ++block) {
      const Rects r = spots[block].base();
      for (int i = 0, size = spots.size(block); i < size; ++i) {
        const Lanes x = least(r.x1[i] - b.x0, b.x1 - r.x0[i]);
        const Lanes y = least(r.y1[i] - b.y0, b.y1 - r.y0[i]);
        blocked = least(least(x, y), top - spots[block].z[i]) > 0 ? blocked + 1 : blocked;
      }
    }
    return blocked;
  }

  const View& view_;
  const Item& item_;
  float run_, peers_, twins_ = -1;
};

}  // namespace WIDE

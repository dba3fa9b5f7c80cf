// The stack as seen from above. Every footprint here is grown by the gap on its far sides.
#pragma once

#include "problem.hpp"

namespace palletizer {

struct Patch {
  Rect area;
  int z, box;  // box: whose top it is; -1 for the deck
};

class Surface {
 public:
  Surface(int length, int width, int gap)
      : deck{0, 0, length + gap, width + gap}, spaces{{deck, 0, -1}}, faces(spaces), gap_(gap) {}

  Rect deck;
  vector<Patch> spaces;  // maximal empty spaces, each open to the sky
  vector<Patch> faces;   // the visible tops, which do not overlap

  // From now on, forget what is too thin to matter to boxes of at least this edge.
  void coarsen(int edge) {
    narrow_ = edge + gap_;
    sliver_ = max(1, edge / 6);
    drop(spaces, [&](const Patch& s) { return !wide(s.area, narrow_); });
    drop(faces, [&](const Patch& f) { return !wide(f.area, sliver_); });
  }

  void add(const Move& m, int box) {
    const Rect b{m.x, m.y, m.x + m.dx + gap_, m.y + m.dy + gap_};
    thread_local vector<Patch> scratch;
    vector<Patch>& made = scratch;
    made.clear();
    drop(spaces, [&](const Patch& s) {
      if (s.z >= m.top() || !s.area.overlaps(b)) return false;
      const Rect a = s.area;
      for (Rect r : {Rect{a.x0, a.y0, b.x0, a.y1}, Rect{b.x1, a.y0, a.x1, a.y1},
                     Rect{a.x0, a.y0, a.x1, b.y0}, Rect{a.x0, b.y1, a.x1, a.y1}})
        if (wide(r, narrow_)) made.push_back({r, s.z, -1});
      made.push_back({a, m.top(), -1});
      return true;
    });
    for (size_t i = 0; i < made.size(); ++i) {
      const auto holds = [&, s = made[i]](const Patch& o) {
        return (o.z <= s.z) & o.area.holds(s.area);
      };
      if (std::none_of(made.begin() + i + 1, made.end(), holds) &&
          std::none_of(spaces.rbegin(), spaces.rend(), holds))
        spaces.push_back(made[i]);
    }
    made.assign(1, {b, m.top(), box});
    drop(faces, [&](const Patch& f) {
      if (!f.area.overlaps(b)) return false;
      const Rect a = f.area, c = a.meet(b);
      for (Rect r : {Rect{a.x0, a.y0, c.x0, a.y1}, Rect{c.x1, a.y0, a.x1, a.y1},
                     Rect{c.x0, a.y0, c.x1, c.y0}, Rect{c.x0, c.y1, c.x1, a.y1}})
        if (wide(r, sliver_)) made.push_back({r, f.z, f.box});
      return true;
    });
    faces.insert(faces.end(), made.begin(), made.end());
  }

 private:
  static bool wide(Rect r, int edge) { return min(r.length(), r.width()) >= edge; }
  template <class Test>
  static void drop(vector<Patch>& patches, Test test) {
    patches.erase(std::remove_if(patches.begin(), patches.end(), test), patches.end());
  }

  int gap_, narrow_ = 1, sliver_ = 1;
};

}  // namespace palletizer

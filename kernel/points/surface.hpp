// The stack as seen from above. Every footprint here is grown by the gap on its far sides.
#pragma once

#include "../model/move.hpp"

namespace palletizer {

constexpr int kNoBox = -1;

struct Patch {
  Rect area;
  int z;
  int box;  // whose top it is, if anyone's
};

class Surface {
 public:
  Surface(int length, int width, int gap)
      : deck{0, 0, length + gap, width + gap},
        spaces{{deck, 0, kNoBox}},
        faces(spaces),
        gap_(gap) {}

  Rect deck;
  vector<Patch> spaces;  // maximal empty spaces, each open to the sky
  vector<Patch> faces;   // the visible tops, which do not overlap

  // From now on, forget what is too thin to matter to boxes of at least this edge.
  void coarsen(int edge) {
    narrowest_space_ = edge + gap_;
    narrowest_face_ = max(1, edge / 6);
    drop(spaces, [&](const Patch& space) { return !is_wide(space.area, narrowest_space_); });
    drop(faces, [&](const Patch& face) { return !is_wide(face.area, narrowest_face_); });
  }

  void add(const Move& move, int box) {
    const Rect footprint{move.x, move.y, move.x + move.dx + gap_, move.y + move.dy + gap_};
    const Patch top{footprint, move.top(), box};
    thread_local vector<Patch> made;
    split_spaces(top, made);
    keep_maximal(made);
    cover_faces(top, made);
  }

 private:
  // Take out each space that the box cuts into. What is left beside and above it is `made`.
  void split_spaces(const Patch& top, vector<Patch>& made) {
    made.clear();
    drop(spaces, [&](const Patch& space) {
      const Rect all = space.area;
      const Rect box = top.area;
      if (space.z >= top.z || !all.overlaps(box)) {
        return false;
      }
      const Rect left{all.x0, all.y0, box.x0, all.y1};
      const Rect right{box.x1, all.y0, all.x1, all.y1};
      const Rect back{all.x0, all.y0, all.x1, box.y0};
      const Rect front{all.x0, box.y1, all.x1, all.y1};
      for (const Rect beside : {left, right, back, front}) {
        if (is_wide(beside, narrowest_space_)) {
          made.push_back({beside, space.z, kNoBox});
        }
      }
      made.push_back({all, top.z, kNoBox});
      return true;
    });
  }

  // Add the new spaces that lie within no other.
  void keep_maximal(const vector<Patch>& made) {
    for (auto next = made.begin(); next != made.end(); ++next) {
      const auto holds_it = [space = *next](const Patch& other) {
        return (other.z <= space.z) & other.area.holds(space.area);
      };
      if (std::none_of(next + 1, made.end(), holds_it) &&
          std::none_of(spaces.rbegin(), spaces.rend(), holds_it)) {
        spaces.push_back(*next);
      }
    }
  }

  void cover_faces(const Patch& top, vector<Patch>& made) {
    made.assign(1, top);
    drop(faces, [&](const Patch& face) {
      if (!face.area.overlaps(top.area)) {
        return false;
      }
      const Rect all = face.area;
      const Rect hidden = all.meet(top.area);
      const Rect left{all.x0, all.y0, hidden.x0, all.y1};
      const Rect right{hidden.x1, all.y0, all.x1, all.y1};
      const Rect back{hidden.x0, all.y0, hidden.x1, hidden.y0};
      const Rect front{hidden.x0, hidden.y1, hidden.x1, all.y1};
      for (const Rect seen : {left, right, back, front}) {
        if (is_wide(seen, narrowest_face_)) {
          made.push_back({seen, face.z, face.box});
        }
      }
      return true;
    });
    faces.insert(faces.end(), made.begin(), made.end());
  }

  static bool is_wide(Rect area, int edge) { return min(area.length(), area.width()) >= edge; }

  template <class Test>
  static void drop(vector<Patch>& patches, Test test) {
    patches.erase(std::remove_if(patches.begin(), patches.end(), test), patches.end());
  }

  int gap_;
  int narrowest_space_ = 1;
  int narrowest_face_ = 1;
};

}  // namespace palletizer

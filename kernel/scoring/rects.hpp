// Rectangles, a lane each.
#pragma once

#include "lanes.hpp"

namespace WIDE {

struct alignas(sizeof(Lanes)) Rects {
  Lanes x0, y0, x1, y1;

  Lanes length() const { return x1 - x0; }
  Lanes width() const { return y1 - y0; }
  Lanes area() const { return length() * width(); }
  Lanes shorter_side() const { return least(length(), width()); }

  Rects meet(const Rects& other) const {
    return {most(x0, other.x0), most(y0, other.y0), least(x1, other.x1), least(y1, other.y1)};
  }

  // Grow to hold `other` in the lanes that pass the test.
  void join(Wholes test, const Rects& other) {
    x0 = test ? least(x0, other.x0) : x0;
    y0 = test ? least(y0, other.y0) : y0;
    x1 = test ? most(x1, other.x1) : x1;
    y1 = test ? most(y1, other.y1) : y1;
  }

  void set(int lane, Rect rect) {
    x0[lane] = rect.x0;
    y0[lane] = rect.y0;
    x1[lane] = rect.x1;
    y1[lane] = rect.y1;
  }

  // How far it reaches, and where its middle lies, along one of the ways that a stack can topple.
  Lanes edge(int way) const {
    if (along_x(way)) {
      return backwards(way) ? -x0 : x1;
    }
    return backwards(way) ? -y0 : y1;
  }

  Lanes middle(int way) const {
    return (along_x(way) ? x0 + x1 : y0 + y1) * (backwards(way) ? -0.5f : 0.5f);
  }
};

// One rectangle, to be held against many.
struct Shape {
  Shape(Rect rect) : x0(rect.x0), y0(rect.y0), x1(rect.x1), y1(rect.y1) {}

  Rects spread() const { return {all(x0), all(y0), all(x1), all(y1)}; }

  float x0, y0, x1, y1;
};

}  // namespace WIDE

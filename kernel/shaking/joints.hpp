// Boxes that move a little, and the forces where they touch.
//
// Angles are small, so a box that has moved is still touched at the same points. Lengths are mm,
// masses kg and times s.
#pragma once

#include "../scoring/lanes.hpp"
#include "ride.hpp"

namespace WIDE {

constexpr float kTimeStep = 0.001;
constexpr float kFriction = 0.5;  // cardboard on cardboard

inline Lanes within(Lanes value, Lanes limit) { return least(most(value, -limit), limit); }

// A spring that only pushes, and gives way under a lasting load. That damps a column's ringing,
// which is far too slow for the damping that one time step allows.
class Cushion {
 public:
  // `stiff` is the force that it would have if it did not give way.
  Lanes push(Lanes stiff) {
    const Lanes force = most(stiff - given_, 0);
    given_ += kRate * (kGive * force - given_);
    return force;
  }

 private:
  static constexpr float kGive = 0.1;               // against what it yields at once
  static constexpr float kRate = kTimeStep / 0.02;  // it takes about 20 ms

  Lanes given_{};
};

// A spring that slips when its force passes a limit.
class Friction {
 public:
  Lanes hold(Lanes stiff, Lanes limit) {
    const Lanes force = within(stiff - slipped_, limit);
    slipped_ = stiff - force;
    return force;
  }

 private:
  Lanes slipped_{};
};

// The six ways in which a box moves, or the force or inertia that goes with each.
struct Motion {
  Lanes along[3];
  Lanes lean[2];  // rad; its top goes towards +x, and towards +y
  Lanes twist;    // rad, about z
};

// What a level face bears. The moments are about the deck's origin.
struct Bearing {
  Lanes force[3];
  Lanes moment[2];  // the upward force, times its x and its y
  Lanes torque;

  void add(const Bearing& other) {
    for (int axis = 0; axis < 2; ++axis) {
      force[axis] += other.force[axis];
      moment[axis] += other.moment[axis];
    }
    force[2] += other.force[2];
    torque += other.torque;
  }
};

// The top or the base of a box.
struct Face {
  Lanes shift[3];  // of the point of its plane that lies over the deck's origin
  Bearing bearing;
};

struct alignas(sizeof(Lanes)) Block {
  Lanes centre[3];  // before it moves
  Lanes half[3];
  Motion at;  // how far it has moved, as the springs see it
  Face base;
  Face top;
  Lanes nudge[2];         // the force of its neighbours along x and y
  Lanes nudge_moment[2];  // that force, times its height above the centre

  Lanes from(int axis) const { return centre[axis] - half[axis]; }
  Lanes to(int axis) const { return centre[axis] + half[axis]; }
};

// One box on another, or on the deck. It is carried at the corners of what the two share.
class alignas(sizeof(Lanes)) Seating {
 public:
  // `stiffness` is that of all four corners, and `shear` that of its friction.
  Seating(Block& upper, Block& lower, float stiffness, float shear)
      : upper_(&upper), lower_(&lower), stiffness_(stiffness / 4), shear_(shear) {
    Lanes sides[2];
    for (int axis = 0; axis < 2; ++axis) {
      from_[axis] = most(upper.from(axis), lower.from(axis));
      to_[axis] = least(upper.to(axis), lower.to(axis));
      sides[axis] = to_[axis] - from_[axis];
    }
    const Wholes overlaps = least(sides[0], sides[1]) > 0;
    gap_ = overlaps ? upper.from(2) - lower.to(2) : all(kFar);
    radius_ = most((sides[0] + sides[1]) / 6, 0);
  }

  void press() {
    Bearing bearing = carry();
    rub(bearing);
    upper_->base.bearing.add(bearing);
    lower_->top.bearing.add(bearing);
  }

 private:
  Bearing carry() {
    const Lanes level = stiffness_ * (lower_->top.shift[2] - upper_->base.shift[2] - gap_);
    const Lanes x_slope = stiffness_ * (upper_->at.lean[0] - lower_->at.lean[0]);
    const Lanes y_slope = stiffness_ * (upper_->at.lean[1] - lower_->at.lean[1]);
    const Lanes at_left = level + x_slope * from_[0];
    const Lanes at_right = level + x_slope * to_[0];
    const Lanes at_back = y_slope * from_[1];
    const Lanes at_front = y_slope * to_[1];
    const Lanes left_back = corners_[0].push(at_left + at_back);
    const Lanes left_front = corners_[1].push(at_left + at_front);
    const Lanes right_back = corners_[2].push(at_right + at_back);
    const Lanes right_front = corners_[3].push(at_right + at_front);

    const Lanes left = left_back + left_front;
    const Lanes right = right_back + right_front;
    Bearing bearing;
    bearing.force[2] = left + right;
    bearing.moment[0] = left * from_[0] + right * to_[0];
    bearing.moment[1] = (left_back + right_back) * from_[1] + (left_front + right_front) * to_[1];
    return bearing;
  }

  void rub(Bearing& bearing) {
    const Lanes x = (from_[0] + to_[0]) * 0.5f;
    const Lanes y = (from_[1] + to_[1]) * 0.5f;
    const Lanes twist = lower_->at.twist - upper_->at.twist;
    const Lanes x_slip = lower_->top.shift[0] - upper_->base.shift[0] - twist * y;
    const Lanes y_slip = lower_->top.shift[1] - upper_->base.shift[1] + twist * x;
    const Lanes limit = kFriction * bearing.force[2];
    bearing.force[0] = grips_[0].hold(shear_ * x_slip, limit);
    bearing.force[1] = grips_[1].hold(shear_ * y_slip, limit);
    const Lanes own_torque = radius_ * grips_[2].hold(shear_ * twist * radius_, limit);
    bearing.torque = own_torque + x * bearing.force[1] - y * bearing.force[0];
  }

  Block* upper_;
  Block* lower_;
  float stiffness_;
  float shear_;
  Lanes from_[2];
  Lanes to_[2];
  Lanes gap_;
  Lanes radius_;  // at which friction resists a twist
  Cushion corners_[4];
  Friction grips_[3];  // along x, along y, and against a twist
};

// Two boxes side by side, which may knock or lean on each other. There is no friction.
class alignas(sizeof(Lanes)) Flank {
 public:
  // `first` lies before `second` along the axis.
  Flank(Block& first, Block& second, int axis, float stiffness)
      : first_(&first), second_(&second), axis_(axis), stiffness_(stiffness) {
    gap_ = most(second.from(axis) - first.to(axis), 0);
    const Lanes ends[] = {most(first.from(2), second.from(2)), least(first.to(2), second.to(2))};
    for (int end = 0; end < 2; ++end) {
      ends_[end].on_first = ends[end] - first.centre[2];
      ends_[end].on_second = ends[end] - second.centre[2];
    }
  }

  void press() {
    const Lanes closed = first_->at.along[axis_] - second_->at.along[axis_] - gap_;
    for (End& end : ends_) {
      const Lanes leaned =
          first_->at.lean[axis_] * end.on_first - second_->at.lean[axis_] * end.on_second;
      const Lanes force = end.cushion.push(stiffness_ * (closed + leaned));
      if (positive(force)) {
        first_->nudge[axis_] -= force;
        first_->nudge_moment[axis_] -= force * end.on_first;
        second_->nudge[axis_] += force;
        second_->nudge_moment[axis_] += force * end.on_second;
      }
    }
  }

 private:
  // The bottom or the top of what the two sides share.
  struct End {
    Lanes on_first;  // its height above that box's centre
    Lanes on_second;
    Cushion cushion;
  };

  Block* first_;
  Block* second_;
  int axis_;
  float stiffness_;
  Lanes gap_;
  End ends_[2];
};

}  // namespace WIDE

// How one box answers the forces on it.
#pragma once

#include "joints.hpp"

namespace WIDE {

class alignas(sizeof(Lanes)) Mover {
 public:
  // `bulk` is the mass with which it resists rising and turning. More than its own allows stiffer
  // springs, and hardly slows a column, whose inertia lies in its height.
  Mover(Block& block, const Move& box, float mass, float bulk) : block_(&block), mass_(mass) {
    const float squares[] = {box.dx * box.dx / 4.0f, box.dy * box.dy / 4.0f,
                             box.dz * box.dz / 4.0f};
    const float sideways = max(mass, bulk * kLeastSideways);
    for (int axis = 0; axis < 2; ++axis) {
      along_[axis] = kTimeStep / sideways;
      lean_[axis] = kTimeStep / (bulk * squares[axis] + sideways * squares[2]);
    }
    along_[2] = kTimeStep / bulk;
    twist_ = kTimeStep / (sideways * (squares[0] + squares[1]));
  }

  // A light box under heavy ones has at least this share of its bulk as its mass along x and y.
  static constexpr float kLeastSideways = 0.07;

  // One time step. `gravity` is in mm/s².
  void move(const Lanes gravity[3]) {
    accelerate(gravity);
    for (int axis = 0; axis < 3; ++axis) {
      advance(place_.along[axis], speed_.along[axis], block_->at.along[axis]);
    }
    for (int axis = 0; axis < 2; ++axis) {
      advance(place_.lean[axis], speed_.lean[axis], block_->at.lean[axis]);
    }
    advance(place_.twist, speed_.twist, block_->at.twist);
    set_face(block_->base, -block_->half[2]);
    set_face(block_->top, block_->half[2]);
    for (int axis = 0; axis < 2; ++axis) {
      block_->nudge[axis] = block_->nudge_moment[axis] = Lanes{};
    }
  }

  // How many mm it is from its place, along x or y.
  Lanes shift() const { return most(abs(place_.along[0]), abs(place_.along[1])); }

 private:
  // The springs see a box this many steps ahead, which damps their own quick ringing.
  static constexpr float kForesight = 0.15;

  static void advance(Lanes& place, Lanes speed, Lanes& seen) {
    const Lanes step = kTimeStep * speed;
    place += step;
    seen = place + kForesight * step;
  }

  void accelerate(const Lanes gravity[3]) {
    const Block& block = *block_;
    const Bearing& under = block.base.bearing;
    const Bearing& over = block.top.bearing;
    const Lanes lift = under.force[2] - over.force[2];
    const Lanes squeeze = under.force[2] + over.force[2];
    Lanes drag[2];
    for (int axis = 0; axis < 2; ++axis) {
      drag[axis] = under.force[axis] - over.force[axis];
      const Lanes off_centre = over.moment[axis] - under.moment[axis] + lift * block.centre[axis];
      const Lanes tipping = squeeze * place_.lean[axis] - under.force[axis] - over.force[axis];
      const Lanes moment = off_centre + tipping * block.half[2] + block.nudge_moment[axis];
      speed_.lean[axis] += lean_[axis] * moment;
      speed_.along[axis] += along_[axis] * (drag[axis] + block.nudge[axis] + mass_ * gravity[axis]);
    }
    speed_.along[2] += along_[2] * (lift + mass_ * gravity[2]);
    const Lanes of_drag = block.centre[0] * drag[1] - block.centre[1] * drag[0];
    speed_.twist += twist_ * (under.torque - over.torque - of_drag);
  }

  // For the face at this height above the centre.
  void set_face(Face& face, Lanes height) const {
    const Motion& at = block_->at;
    const Lanes x = block_->centre[0];
    const Lanes y = block_->centre[1];
    const Lanes sunk = (at.lean[0] * at.lean[0] + at.lean[1] * at.lean[1]) * 0.5f;
    face.shift[0] = at.along[0] + at.twist * y + at.lean[0] * height;
    face.shift[1] = at.along[1] - at.twist * x + at.lean[1] * height;
    face.shift[2] = at.along[2] + at.lean[0] * x + at.lean[1] * y - sunk * height;
    face.bearing = Bearing{};
  }

  Block* block_;
  float mass_;
  // What a unit of each force adds to its speed in a step.
  float along_[3];
  float lean_[2];
  float twist_;
  Motion place_{};
  Motion speed_{};
};

}  // namespace WIDE

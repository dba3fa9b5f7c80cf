// A placed box, as the statics see it.
#pragma once

#include "../model/geometry.hpp"
#include "gravity.hpp"

namespace palletizer {

// A top under a box.
struct Support {
  int box;    // -1: the deck
  Rect area;  // that the two share
  int drop;   // mm by which it is lower than the box's base
};

// The part of a top that may bear.
struct Contact {
  int lower;                // the box whose top it is; -1 for the deck
  std::array<double, 2> x;  // from and to, mm
  std::array<double, 2> y;
  double area;  // mm²; its stiffness

  // How far it reaches one way.
  double edge(int way) const {
    const std::array<double, 2>& span = along_x(way) ? x : y;
    return backwards(way) ? -span[0] : span[1];
  }
};

// A downward force in kg. Each other member is a length in mm, times that force.
struct Load {
  double force = 0;
  double x = 0;  // where its line meets the deck's plane
  double y = 0;
  double z = 0;      // the height of its centre of gravity
  double swing = 0;  // the energy that it gains by rocking; see `rocking.hpp`
};

// How far the heights under a box may be from the plan's. See `rocking.hpp`.
struct Doubt {
  int measured_top = 0;   // mm, if it and every box under it are as tall as they were measured
  int column = 0;         // how many boxes' errors add up at its top
  float likely_step = 0;  // mm between its supports; 0 if it has only one
  float worst_step = 0;
  // These three are along x and along y.
  std::array<float, 2> split{};         // 1 if its supports lie one behind another, 0 if abreast
  std::array<float, 2> wobble_below{};  // the largest angle by which a box under it may rock
  std::array<float, 2> wobble{};        // the same, with its own

  bool bridges() const { return worst_step > 0; }
};

// Its contacts run from `first` to `last`. Under tilted gravity, only those before `firm` count.
struct Body {
  Rect hull;  // round the firm contacts
  Ways edge;  // how far they reach each way, after the inset
  int z;
  int first;
  int firm;
  int last;
  double limit;  // kg that it may pass down, its own weight included
  bool frozen;   // it is given nothing more to carry
  Doubt doubt;
};

}  // namespace palletizer
